import { defaultProvider } from '@aws-sdk/credential-provider-node';

/** The user's AWS credentials, from wherever the SDK looks for them. They are kept, and renewed before they expire. */
export function awsCredentials(): ReturnType<typeof defaultProvider> {
  return defaultProvider();
}
