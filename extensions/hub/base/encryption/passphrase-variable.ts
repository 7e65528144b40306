let given: string | undefined;

/** `SMRTHUB_PASSPHRASE`. It is taken out of the environment, so that no program started from here inherits it. */
export function passphraseFromVariable(): string | undefined {
  given ??= process.env.SMRTHUB_PASSPHRASE || undefined;
  delete process.env.SMRTHUB_PASSPHRASE;
  return given;
}
