//! Random values that reach every variant and both spellings of `Option`.

use std::sync::LazyLock;

use casper_types::{AsymmetricType, PublicKey, SecretKey, Signature, bytesrepr::ToBytes};
use fastrand::Rng;

use crate::*;

/// Deriving a key is slow in a test build, so values share a few.
static KEYS: LazyLock<Vec<PublicKey>> = LazyLock::new(|| {
    let secrets = (1..=8)
        .flat_map(|seed| [SecretKey::ed25519_from_bytes([seed; 32]), SecretKey::secp256k1_from_bytes([seed; 32])]);
    secrets.map(|secret| PublicKey::from(&secret.expect("a valid secret"))).chain([PublicKey::System]).collect()
});

fn any<T: Random>(rng: &mut Rng) -> T {
    T::random(rng)
}

fn bytes(rng: &mut Rng, most: usize) -> Vec<u8> {
    (0..rng.usize(..=most)).map(|_| rng.u8(..)).collect()
}

/// A field of a payload, written by the original.
fn message<T: Twin>(rng: &mut Rng) -> Vec<u8> {
    T::random(rng).original().to_bytes().expect("a value that the original writes")
}

impl<T: Random> Random for Option<T> {
    fn random(rng: &mut Rng) -> Self {
        rng.bool().then(|| any(rng))
    }
}

impl<const N: usize> Random for [u8; N] {
    fn random(rng: &mut Rng) -> Self {
        std::array::from_fn(|_| rng.u8(..))
    }
}

macro_rules! random {
    ($($type:ty: |$rng:pat_param| $value:expr;)*) => {$(
        impl Random for $type {
            fn random($rng: &mut Rng) -> Self {
                $value
            }
        }
    )*};
}

random! {
    u32: |rng| rng.u32(..) >> rng.u32(..32);
    u64: |rng| rng.u64(..) >> rng.u32(..64);
    String: |rng| (0..rng.usize(..24)).map(|_| if rng.u8(..16) == 0 { rng.char(..) } else { rng.alphanumeric() }).collect();
    PublicKey: |rng| KEYS[rng.usize(..KEYS.len())].clone();
    Signature: |rng| match rng.u8(..5) {
        0 => Ok(Self::System),
        1 | 2 => Self::ed25519_from_bytes(any::<[u8; 64]>(rng)),
        _ => Self::secp256k1_from_bytes(any::<[u8; 64]>(rng)),
    }.expect("a well-formed signature");
    TransactionV1: |rng| Self {
        hash: any(rng),
        payload: any(rng),
        approvals: (0..rng.u8(..3)).map(|_| Approval { signer: any(rng), signature: any(rng) }).collect(),
    };
    TransactionV1Payload: |rng| Self {
        initiator_addr: any(rng),
        timestamp: any(rng),
        ttl: any(rng),
        chain_name: any(rng),
        pricing_mode: any(rng),
        fields: (0..).zip([
            bytes(rng, 120),
            message::<TransactionTarget>(rng),
            message::<TransactionEntryPoint>(rng),
            message::<TransactionScheduling>(rng),
        ]).collect(),
    };
    InitiatorAddr: |rng| if rng.bool() { Self::PublicKey(any(rng)) } else { Self::AccountHash(any(rng)) };
    PricingMode: |rng| match rng.u8(..3) {
        0 => Self::PaymentLimited { payment_amount: any(rng), gas_price_tolerance: rng.u8(..), standard_payment: rng.bool() },
        1 => Self::Fixed { additional_computation_factor: rng.u8(..), gas_price_tolerance: rng.u8(..) },
        _ => Self::Prepaid { receipt: any(rng) },
    };
    TransactionTarget: |rng| match rng.u8(..3) {
        0 => Self::Native,
        1 => Self::Stored { id: any(rng), runtime: any(rng) },
        _ => Self::Session { is_install_upgrade: rng.bool(), module_bytes: bytes(rng, 1000), runtime: any(rng) },
    };
    TransactionRuntimeParams: |rng| {
        if rng.bool() { Self::VmCasperV1 } else { Self::VmCasperV2 { transferred_value: any(rng), seed: any(rng) } }
    };
    TransactionInvocationTarget: |rng| match rng.u8(..4) {
        0 => Self::ByHash(any(rng)),
        1 => Self::ByName(any(rng)),
        2 => Self::ByPackageHash { addr: any(rng), version: any(rng), protocol_version_major: any(rng) },
        _ => Self::ByPackageName { name: any(rng), version: any(rng), protocol_version_major: any(rng) },
    };
    TransactionEntryPoint: |rng| {
        use TransactionEntryPoint::*;
        let units = [
            Call, Transfer, AddBid, WithdrawBid, Delegate, Undelegate, Redelegate, ActivateBid, ChangeBidPublicKey,
            AddReservations, CancelReservations, Burn,
        ];
        units.get(rng.usize(..units.len() + 4)).cloned().unwrap_or_else(|| Custom(any(rng)))
    };
    TransactionScheduling: |_| Self::Standard;
}
