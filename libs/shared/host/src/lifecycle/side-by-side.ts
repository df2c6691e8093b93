/** Each may open a connection, and an app with many contexts must not use up the server's. */
const AT_ONCE = 8;

/** Answers in the order of the items. It throws the first one's failure, once nothing is running. */
export async function sideBySide<Item, Answer>(
  items: readonly Item[],
  work: (item: Item) => Promise<Answer>,
): Promise<Answer[]> {
  const answers: Answer[] = [];
  while (answers.length < items.length) {
    const running = items.slice(answers.length, answers.length + AT_ONCE).map(work);
    await Promise.allSettled(running);
    for (const answer of running) answers.push(await answer);
  }
  return answers;
}
