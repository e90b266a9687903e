//! Casper's own keys and signatures in the twins, so that decoding checks them as the original does.

use casper_types::{AsymmetricType, PublicKey, Signature};
use polywire::{Adapter, Error, ErrorKind, Polywire, Result};

/// Writes a key or signature as a tag byte and its bytes.
pub struct Tagged;

#[derive(Polywire)]
#[schema(positional)]
pub enum Algorithm<const ED25519: usize, const SECP256K1: usize> {
    #[schema(0)]
    System,
    #[schema(1)]
    Ed25519([u8; ED25519]),
    #[schema(2)]
    Secp256k1([u8; SECP256K1]),
}

fn invalid(reason: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::InvalidValue, reason)
}

macro_rules! tagged {
    ($($type:ident: $ed25519:literal, $secp256k1:literal;)*) => {$(
        impl Adapter<'_, $type> for Tagged {
            type Wire = Algorithm<$ed25519, $secp256k1>;

            fn to_wire(value: &$type) -> Result<Self::Wire> {
                match value {
                    $type::System => Ok(Algorithm::System),
                    $type::Ed25519(inner) => Ok(Algorithm::Ed25519(inner.to_bytes())),
                    $type::Secp256k1(_) => Vec::from(value)[..].try_into().map(Algorithm::Secp256k1).map_err(invalid),
                    _ => Err(invalid("an unknown algorithm")),
                }
            }

            fn from_wire(wire: Self::Wire) -> Result<$type> {
                match wire {
                    Algorithm::System => Ok($type::System),
                    Algorithm::Ed25519(bytes) => $type::ed25519_from_bytes(bytes).map_err(invalid),
                    Algorithm::Secp256k1(bytes) => $type::secp256k1_from_bytes(bytes).map_err(invalid),
                }
            }
        }
    )*};
}

tagged! {
    PublicKey: 32, 33;
    Signature: 64, 64;
}
