/** The command's exit statuses. */
export const STATUS = { ok: 0, failed: 1, usage: 2, partlyFailed: 3, SIGINT: 130, SIGTERM: 143 } as const;

export type Status = (typeof STATUS)[keyof typeof STATUS];

/** The exit status of a run that continues after a record fails. */
export function statusOfRecords(succeeded: number, failed: number): Status {
  if (failed === 0) return STATUS.ok;
  return succeeded > 0 ? STATUS.partlyFailed : STATUS.failed;
}
