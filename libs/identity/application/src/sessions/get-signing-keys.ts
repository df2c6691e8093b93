import { Public } from '@cleave/shared/application';
import { ok, type Result } from '@cleave/shared/domain';
import { Query, QueryHandler } from '@nestjs/cqrs';
import { AccessTokens, type SigningKeysView } from './access-tokens';

@Public()
export class GetSigningKeys extends Query<Result<SigningKeysView>> {}

@QueryHandler(GetSigningKeys)
export class GetSigningKeysHandler {
  constructor(private readonly accessTokens: AccessTokens) {}

  execute(): Promise<Result<SigningKeysView>> {
    return Promise.resolve(ok(this.accessTokens.publicKeys()));
  }
}
