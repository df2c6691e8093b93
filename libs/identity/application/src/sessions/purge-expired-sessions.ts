import { Sessions } from '@cleave/identity/domain';
import { Clock, Scheduled } from '@cleave/shared/application';
import { ok, type Result } from '@cleave/shared/domain';
import { Command, CommandHandler } from '@nestjs/cqrs';

@Scheduled('identity.purge-expired-sessions', { cron: '17 * * * *' })
export class PurgeExpiredSessions extends Command<Result<{ purged: number }>> {}

@CommandHandler(PurgeExpiredSessions)
export class PurgeExpiredSessionsHandler {
  constructor(
    private readonly sessions: Sessions,
    private readonly clock: Clock,
  ) {}

  async execute(): Promise<Result<{ purged: number }>> {
    return ok({ purged: await this.sessions.deleteExpired(this.clock.now()) });
  }
}
