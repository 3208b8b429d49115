// `cap-cbc-bridge`: the CAP reader, the page encoder and the SBc-AP codec. docs/reference/library.md has examples.
export type { CapArea, CapInfo, CapMessage } from '../core/cap/message.ts';
export { readCap } from '../core/cap/read.ts';
export { type DecodedPages, decodePages } from '../core/cbs/decode.ts';
export { type EncodedPages, encodePages, type PageOptions } from '../core/cbs/pages.ts';
export {
  type CellId,
  type Enb,
  formatCell,
  formatEnb,
  formatTai,
  parseCell,
  parseEnb,
  parseTai,
  type Tai,
} from '../core/cells/ids.ts';
export type { Checked, Problem } from '../core/problem.ts';
export { CAUSE, causeName } from '../radio/sbcap/causes.ts';
export { encodeMessage, receiveMessage } from '../radio/sbcap/codec.ts';
export type {
  ErrorIndication,
  Fault,
  PwsFailureIndication,
  PwsRestartIndication,
  Received,
  SbcapMessage,
  StopWarningIndication,
  StopWarningRequest,
  StopWarningResponse,
  WriteReplaceWarningIndication,
  WriteReplaceWarningRequest,
  WriteReplaceWarningResponse,
} from '../radio/sbcap/messages.ts';
