import pluralize from 'pluralize';
import { Refusal } from '../running/refusal';

/** A name as a list of lower-case words, and its spellings in files, code and SQL. */
export class Name {
  private constructor(readonly words: readonly string[]) {}

  /** Reads any case style. `role` completes "cannot name …", as in "a context". */
  static parse(text: string, role: string): Name {
    if (!/^\s*[a-z][a-z\d _-]*$/i.test(text)) {
      throw new Refusal(
        `"${text}" cannot name ${role}. Start with a letter, and use only the letters a to z, ` +
          'digits, spaces, hyphens and underscores.',
      );
    }
    return Name.of(text);
  }

  /** For text that is known to be a name, such as a folder's. */
  static of(text: string): Name {
    const spaced = text.replace(/([a-z]\d*)([A-Z])|([A-Z]\d*)([A-Z][a-z])/g, '$1$3 $2$4');
    return new Name(spaced.toLowerCase().match(/[a-z\d]+/g) ?? []);
  }

  /** `customer-support` */
  get kebab(): string {
    return this.words.join('-');
  }

  /** `customer_support` */
  get snake(): string {
    return this.words.join('_');
  }

  /** `CUSTOMER_SUPPORT` */
  get constant(): string {
    return this.snake.toUpperCase();
  }

  /** `CustomerSupport` */
  get pascal(): string {
    return this.words.map(capitalize).join('');
  }

  /** `customerSupport` */
  get camel(): string {
    return this.pascal.charAt(0).toLowerCase() + this.pascal.slice(1);
  }

  /** `customer support` */
  get text(): string {
    return this.words.join(' ');
  }

  /** `a customer`, `an invoice` */
  get withArticle(): string {
    const startsWithVowelSound = /^(?!uni|us[aeu]|eu|one\b)([aeiou]|hour)/.test(this.text);
    return `${startsWithVowelSound ? 'an' : 'a'} ${this.text}`;
  }

  /** `Customer support` */
  get sentence(): string {
    return capitalize(this.text);
  }

  get plural(): Name {
    return this.inflected(pluralize.plural);
  }

  get singular(): Name {
    return this.inflected(pluralize.singular);
  }

  mentions(other: Name): boolean {
    return `-${this.kebab}-`.includes(`-${other.kebab}-`);
  }

  followedBy(more: string): Name {
    return Name.of(`${this.kebab} ${more}`);
  }

  private inflected(inflect: (word: string) => string): Name {
    const last = this.words.at(-1) ?? '';
    return new Name([...this.words.slice(0, -1), inflect(last) || last]);
  }
}

function capitalize(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
