// Enveloped XML signatures (XML-DSig 1.1), held to one narrow profile.
import type { X509Certificate } from 'node:crypto';
import { DOMParser } from '@xmldom/xmldom';
import { C14nCanonicalization, SignedXml } from 'xml-crypto';
import { decodeXml } from '../cap/encoding.ts';
import { withoutWireHeading } from '../cap/wire.ts';
import { type Checked, passed, quote, refused } from '../problem.ts';
import { checkInForce, readCertificate } from '../trust/certificate.ts';
import { reasonOf } from '../words.ts';
import type { Trust } from './caller.ts';
import { excessOfText, excessOfTree } from './signature-limits.ts';
import { DIGEST_METHODS, signatureMethods } from './signature-methods.ts';

const DSIG = 'http://www.w3.org/2000/09/xmldsig#';
const ENVELOPED = `${DSIG}enveloped-signature`;
const C14N_1_1 = 'http://www.w3.org/2006/12/xml-c14n11';
const CANONICAL_FORMS = [
  C14N_1_1,
  'http://www.w3.org/2001/10/xml-exc-c14n#',
  'http://www.w3.org/2001/10/xml-exc-c14n#WithComments',
  'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
  'http://www.w3.org/TR/2001/REC-xml-c14n-20010315#WithComments',
];

/**
 * What the signature covers, in canonical form and UTF-8. The key is one of `pems`, never the message's own KeyInfo.
 * The file must have passed `readCap`, whose parser is the stricter: it is well-formed, and has no DOCTYPE.
 */
export function signedContent(bytes: Uint8Array, pems: readonly string[], trust: Trust): Checked<Uint8Array> {
  const text = decodeXml(withoutWireHeading(bytes).value.bytes);
  if (!text.ok) return text;
  const excess = excessOfText(text.value);
  if (excess) return badSignature(excess);
  // The parser would take these two for line ends, as only XML 1.1 does.
  const xml = text.value.trimStart().replace(/[\u0085\u2028]/g, (character) => `&#${character.charCodeAt(0)};`);
  const certificates = pems.flatMap((pem) => readCertificate(pem) ?? []);
  try {
    return verify(xml, certificates, trust);
  } catch (error) {
    return badSignature(`the signature cannot be read (${quote(reasonOf(error), 120)})`);
  }
}

function verify(xml: string, certificates: readonly X509Certificate[], trust: Trust): Checked<Uint8Array> {
  const document = new DOMParser().parseFromString(xml);
  const excess = excessOfTree(document);
  if (excess) return badSignature(excess);
  const [signature, second] = Array.from(document.getElementsByTagNameNS(DSIG, 'Signature'));
  if (!signature) return refused('unsigned', 'this sender must sign its messages; add an enveloped XML signature');
  if (second) return badSignature('the file has more than one <Signature>; send it with your own alone');

  let signers: X509Certificate[] | undefined;
  const verifier = new SignedXml({ publicCert: certificates[0]?.toString(), getCertFromKeyInfo: () => null });
  // 1.1 differs from 1.0 only in how xml:id and xml:base are inherited, and there the signature simply fails.
  verifier.CanonicalizationAlgorithms[C14N_1_1] = C14nCanonicalization;
  verifier.HashAlgorithms = DIGEST_METHODS;
  verifier.SignatureAlgorithms = signatureMethods((isMadeBy) => {
    signers = certificates.filter(isMadeBy);
    return signers.length > 0;
  });
  verifier.loadSignature(signature);
  const fault = departureFromProfile(verifier);
  if (fault) return badSignature(fault);

  try {
    if (!verifier.checkSignature(xml)) return badSignature('the message was changed after it was signed; sign it last');
  } catch (error) {
    if (signers?.length !== 0) throw error;
    return badSignature("the signature was made with none of this sender's signingCertificates");
  }
  // A renewed certificate may keep its key, and then either will do.
  const verdicts = (signers ?? []).map((signer) => checkInForce(signer, trust.revocations, trust.now));
  const verdict = verdicts.find(({ ok }) => ok) ?? verdicts[0];
  const [content] = verifier.getSignedReferences();
  if (!verdict || content === undefined) return badSignature('the signature covers nothing');
  return verdict.ok ? passed(Buffer.from(content)) : verdict;
}

function departureFromProfile(verifier: SignedXml): string | undefined {
  const { signatureAlgorithm = '', canonicalizationAlgorithm = '' } = verifier;
  const [reference, another] = verifier.getReferences();
  if (!reference || another) return 'the signature must have exactly one <Reference>';
  const { uri = '', digestAlgorithm, transforms } = reference;
  if (!Object.hasOwn(verifier.SignatureAlgorithms, signatureAlgorithm)) {
    return `the signature method ${quote(signatureAlgorithm)} is not taken; use RSA or ECDSA with SHA-256, -384 or -512`;
  }
  if (!Object.hasOwn(DIGEST_METHODS, digestAlgorithm)) {
    return `the digest method ${quote(digestAlgorithm)} is not taken; use SHA-256, -384 or -512`;
  }
  if (!/^(#[\w.:-]+)?$/.test(uri)) return `the reference is to ${quote(uri)}; give URI="", or "#" and the alert's Id`;
  // The library has added the canonical form that the standard implies where none is named.
  const [first, form = '', ...more] = transforms;
  if (first !== ENVELOPED || more.length > 0) {
    return 'the transforms must be enveloped-signature and at most one canonicalization, in that order';
  }
  const unknown = [form, canonicalizationAlgorithm].find((name) => !CANONICAL_FORMS.includes(name));
  return unknown === undefined ? undefined : `${quote(unknown)} is not taken; use exclusive canonicalization`;
}

function badSignature(why: string): Checked<never> {
  return refused('bad-signature', why);
}
