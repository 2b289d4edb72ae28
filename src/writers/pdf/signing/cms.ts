/** Builds the cryptographic message that a PDF signature holds. */
import { Null, ObjectIdentifier, OctetString, Sequence, Set as SetOf, type AsnType } from 'asn1js';
import {
  AlgorithmIdentifier,
  Attribute,
  ContentInfo,
  EncapsulatedContentInfo,
  GeneralName,
  GeneralNames,
  IssuerAndSerialNumber,
  IssuerSerial,
  SignedAndUnsignedAttributes,
  SignedData,
  SignerInfo,
} from 'pkijs';
import type { SigningKey } from './key.js';

const OID = {
  sha256: '2.16.840.1.101.3.4.2.1',
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  RSA: '1.2.840.113549.1.1.11',
  EC: '1.2.840.10045.4.3.2',
};

const sequence = (...value: AsnType[]): Sequence => new Sequence({ value });

/** A detached CMS signature (RFC 5652) of a SHA-256 digest, with the attributes of PAdES B-B. The time is not among them. */
export async function signatureOf(digest: Uint8Array, key: SigningKey): Promise<Uint8Array> {
  const { certificate, chain, type } = key;
  const { issuer, serialNumber } = certificate;
  const names = new GeneralNames({ names: [new GeneralName({ type: 4, value: issuer })] });
  const identity = sequence(
    new OctetString({ valueHex: await crypto.subtle.digest('SHA-256', certificate.toSchema().toBER()) }),
    new IssuerSerial({ issuer: names, serialNumber }).toSchema(),
  );
  // DER orders a set by its encoding, which here means by length.
  const attributes = [
    new Attribute({ type: OID.contentType, values: [new ObjectIdentifier({ value: ContentInfo.DATA })] }),
    new Attribute({ type: OID.messageDigest, values: [new OctetString({ valueHex: digest })] }),
    new Attribute({ type: OID.signingCertificateV2, values: [sequence(sequence(identity))] }),
  ];
  const signed = new SetOf({ value: attributes.map((attribute) => attribute.toSchema()) }).toBER();
  const digestAlgorithm = new AlgorithmIdentifier({ algorithmId: OID.sha256 });
  const signerInfo = new SignerInfo({
    version: 1,
    sid: new IssuerAndSerialNumber({ issuer, serialNumber }),
    digestAlgorithm,
    signedAttrs: new SignedAndUnsignedAttributes({ type: 0, attributes }),
    signatureAlgorithm: new AlgorithmIdentifier({
      algorithmId: OID[type],
      ...(type === 'RSA' && { algorithmParams: new Null() }),
    }),
    signature: new OctetString({ valueHex: await key.sign(new Uint8Array(signed)) }),
  });
  const content = new SignedData({
    version: 1,
    digestAlgorithms: [digestAlgorithm],
    encapContentInfo: new EncapsulatedContentInfo({ eContentType: ContentInfo.DATA }),
    certificates: [certificate, ...chain],
    signerInfos: [signerInfo],
  }).toSchema();
  return new Uint8Array(
    new ContentInfo({ contentType: ContentInfo.SIGNED_DATA, content }).toSchema().toBER(),
  );
}
