"""A key with its certificate."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Self

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat, load_pem_private_key
from cryptography.x509.oid import NameOID

FEWEST_BITS = 2048
SELF_MADE_BITS = 3072
SELF_MADE_LASTS = timedelta(days=30 * 365)


class UnusableKey(Exception):
    pass


@dataclass(frozen=True)
class Signer:
    key: rsa.RSAPrivateKey
    certificates: list[x509.Certificate]
    """The key's own first, then any that vouch for it."""

    @classmethod
    def from_pem(cls, pem: bytes) -> Self:
        try:
            key, certificates = load_pem_private_key(pem, password=None), x509.load_pem_x509_certificates(pem)
        except (TypeError, ValueError, UnsupportedAlgorithm):
            raise UnusableKey("it must hold a private key without a password and its certificate, as PEM") from None
        if not isinstance(key, rsa.RSAPrivateKey) or key.key_size < FEWEST_BITS:
            raise UnusableKey(f"it must be RSA from {FEWEST_BITS} bits")
        if certificates[0].public_key() != key.public_key():
            raise UnusableKey("its first certificate is for another key")
        return cls(key, certificates)

    @classmethod
    def self_made(cls, now: datetime) -> Self:
        # RSA, since PDF/A-2 builds on a version of PDF that does not know ECDSA.
        key = rsa.generate_private_key(65537, SELF_MADE_BITS)
        name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "Stalboek installation (self-made key)")])
        other_uses = ("key_encipherment", "data_encipherment", "key_agreement", "key_cert_sign", "crl_sign")
        unused = dict.fromkeys((*other_uses, "encipher_only", "decipher_only"), False)
        certificate = x509.CertificateBuilder(
            issuer_name=name,
            subject_name=name,
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - timedelta(days=1),
            not_valid_after=now + SELF_MADE_LASTS,
        ).add_extension(x509.KeyUsage(digital_signature=True, content_commitment=True, **unused), critical=True)
        return cls(key, [certificate.sign(key, SHA256())])

    @property
    def fingerprint(self) -> str:
        return fingerprint_of(self.certificates[0])

    @property
    def expires_at(self) -> datetime:
        return min(certificate.not_valid_after_utc for certificate in self.certificates)

    def certificates_pem(self) -> bytes:
        return b"".join(certificate.public_bytes(Encoding.PEM) for certificate in self.certificates)

    def as_pem(self) -> bytes:
        return self.key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption()) + self.certificates_pem()

    def sign(self, content: bytes) -> bytes:
        return self.key.sign(content, padding.PKCS1v15(), SHA256())


def fingerprint_of(certificate: x509.Certificate) -> str:
    return certificate.fingerprint(SHA256()).hex()


def is_signed(content: bytes, signature: bytes, certificate: x509.Certificate) -> bool:
    try:
        key = certificate.public_key()
        if not isinstance(key, rsa.RSAPublicKey):
            return False
        key.verify(signature, content, padding.PKCS1v15(), SHA256())
    except (InvalidSignature, UnsupportedAlgorithm, ValueError):
        return False
    return True
