/** The signals that wake event workers. */
export const topics = {
  outboxFilled: (context: string): string => `outbox:${context}`,
  logGrew: (context: string): string => `log:${context}`,
  subscriptionChanged: (name: string): string => `subscription:${name}`,
};
