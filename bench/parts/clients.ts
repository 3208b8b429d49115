// The floor of bench/bundle.ts: the AWS clients, and nothing of the CBC.
import { createClients } from '../../store/aws/backend.ts';

export const clients = createClients();
