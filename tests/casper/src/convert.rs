//! Builds the originals through their own constructors.

use casper_types as casper;

use crate::*;

macro_rules! originals {
    ($($type:ident: |$twin:ident| $original:expr;)*) => {$(
        impl Twin for $type {
            type Original = casper::$type;

            fn original(&self) -> casper::$type {
                type Original = casper::$type;
                let $twin = self;
                $original
            }
        }
    )*};
}

macro_rules! same_variant {
    ($twin:ident: $($unit:ident)*) => {
        match $twin {
            Self::Custom(name) => Original::Custom(name.clone()),
            $(Self::$unit => Original::$unit,)*
        }
    };
}

originals! {
    TransactionV1: |twin| Original::new(
        casper::Digest::from(twin.hash).into(),
        twin.payload.original(),
        twin.approvals.iter().map(|each| casper::Approval::new(each.signer.clone(), each.signature)).collect(),
    );
    TransactionV1Payload: |twin| Original::new(
        twin.chain_name.clone(),
        twin.timestamp.into(),
        casper::TimeDiff::from_millis(twin.ttl),
        twin.pricing_mode.original(),
        twin.initiator_addr.original(),
        twin.fields.iter().map(|(&key, bytes)| (key, bytes.clone().into())).collect(),
    );
    InitiatorAddr: |twin| match twin {
        Self::PublicKey(key) => Original::PublicKey(key.clone()),
        Self::AccountHash(hash) => Original::AccountHash(casper::account::AccountHash::new(*hash)),
    };
    PricingMode: |twin| match *twin {
        Self::PaymentLimited { payment_amount, gas_price_tolerance, standard_payment } => {
            Original::PaymentLimited { payment_amount, gas_price_tolerance, standard_payment }
        }
        Self::Fixed { additional_computation_factor, gas_price_tolerance } => {
            Original::Fixed { additional_computation_factor, gas_price_tolerance }
        }
        Self::Prepaid { receipt } => Original::Prepaid { receipt: receipt.into() },
    };
    TransactionTarget: |twin| match twin {
        Self::Native => Original::Native,
        Self::Stored { id, runtime } => Original::Stored { id: id.original(), runtime: runtime.original() },
        Self::Session { is_install_upgrade, module_bytes, runtime } => Original::Session {
            is_install_upgrade: *is_install_upgrade,
            module_bytes: module_bytes.clone().into(),
            runtime: runtime.original(),
        },
    };
    TransactionRuntimeParams: |twin| match *twin {
        Self::VmCasperV1 => Original::VmCasperV1,
        Self::VmCasperV2 { transferred_value, seed } => Original::VmCasperV2 { transferred_value, seed },
    };
    TransactionInvocationTarget: |twin| match *twin {
        Self::ByHash(hash) => Original::ByHash(hash),
        Self::ByName(ref name) => Original::ByName(name.clone()),
        Self::ByPackageHash { addr, version, protocol_version_major } => {
            Original::ByPackageHash { addr, version, protocol_version_major }
        }
        Self::ByPackageName { ref name, version, protocol_version_major } => {
            Original::ByPackageName { name: name.clone(), version, protocol_version_major }
        }
    };
    TransactionEntryPoint: |twin| same_variant!(twin:
        Call Transfer AddBid WithdrawBid Delegate Undelegate Redelegate ActivateBid ChangeBidPublicKey
        AddReservations CancelReservations Burn
    );
    TransactionScheduling: |twin| match twin {
        Self::Standard => Original::Standard,
    };
}
