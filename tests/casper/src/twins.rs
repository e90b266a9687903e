use std::collections::{BTreeMap, BTreeSet};

use casper_types::{PublicKey, Signature};
use polywire::Polywire;

use crate::keys::Tagged;

pub type Hash = [u8; 32];

#[derive(Polywire, Debug, PartialEq)]
pub struct TransactionV1 {
    #[field(0, required)]
    pub hash: Hash,
    #[field(1, required)]
    pub payload: TransactionV1Payload,
    #[field(2, required)]
    pub approvals: BTreeSet<Approval>,
}

#[derive(Polywire, Debug, PartialEq)]
#[schema(validate = has_every_field)]
pub struct TransactionV1Payload {
    #[field(0)]
    pub initiator_addr: InitiatorAddr,
    #[field(1)]
    pub timestamp: u64,
    #[field(2)]
    pub ttl: u64,
    #[field(3)]
    pub chain_name: String,
    #[field(4)]
    pub pricing_mode: PricingMode,
    /// Arguments, target, entry point and scheduling, each a message of its own.
    #[field(5)]
    pub fields: BTreeMap<u16, Vec<u8>>,
}

fn has_every_field(payload: &TransactionV1Payload) -> Result<(), &'static str> {
    if payload.fields.keys().copied().eq(0..4) { Ok(()) } else { Err("a payload has the fields 0 to 3") }
}

#[derive(Polywire, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[schema(positional)]
pub struct Approval {
    #[field(with = Tagged)]
    pub signer: PublicKey,
    #[field(with = Tagged)]
    pub signature: Signature,
}

#[derive(Polywire, Debug, PartialEq)]
pub enum InitiatorAddr {
    #[schema(0)]
    PublicKey(#[field(with = Tagged)] PublicKey),
    #[schema(1)]
    AccountHash(Hash),
}

#[derive(Polywire, Debug, PartialEq)]
pub enum PricingMode {
    #[schema(0)]
    PaymentLimited {
        #[field(1)]
        payment_amount: u64,
        #[field(2)]
        gas_price_tolerance: u8,
        #[field(3)]
        standard_payment: bool,
    },
    #[schema(1)]
    Fixed {
        #[field(2)]
        additional_computation_factor: u8,
        #[field(1)]
        gas_price_tolerance: u8,
    },
    #[schema(2)]
    Prepaid {
        #[field(1)]
        receipt: Hash,
    },
}

#[derive(Polywire, Debug, PartialEq)]
pub enum TransactionTarget {
    #[schema(0)]
    Native,
    #[schema(1)]
    Stored {
        #[field(1)]
        id: TransactionInvocationTarget,
        #[field(2)]
        runtime: TransactionRuntimeParams,
    },
    #[schema(2)]
    Session {
        #[field(1)]
        is_install_upgrade: bool,
        #[field(3)]
        module_bytes: Vec<u8>,
        #[field(2)]
        runtime: TransactionRuntimeParams,
    },
}

#[derive(Polywire, Debug, PartialEq)]
pub enum TransactionRuntimeParams {
    #[schema(0)]
    VmCasperV1,
    #[schema(1)]
    VmCasperV2 {
        #[field(1)]
        transferred_value: u64,
        #[field(2)]
        seed: Option<Hash>,
    },
}

#[derive(Polywire, Debug, PartialEq)]
pub enum TransactionInvocationTarget {
    #[schema(0)]
    ByHash(Hash),
    #[schema(1)]
    ByName(String),
    #[schema(2)]
    ByPackageHash {
        #[field(1)]
        addr: Hash,
        #[field(2)]
        version: Option<u32>,
        #[field(3, omit_none)]
        protocol_version_major: Option<u32>,
    },
    #[schema(3)]
    ByPackageName {
        #[field(1)]
        name: String,
        #[field(2)]
        version: Option<u32>,
        #[field(3, omit_none)]
        protocol_version_major: Option<u32>,
    },
}

#[derive(Polywire, Clone, Debug, PartialEq)]
#[repr(u8)]
pub enum TransactionEntryPoint {
    Call = 0,
    Custom(String) = 1,
    Transfer = 2,
    AddBid = 3,
    WithdrawBid = 4,
    Delegate = 5,
    Undelegate = 6,
    Redelegate = 7,
    ActivateBid = 8,
    ChangeBidPublicKey = 9,
    AddReservations = 10,
    CancelReservations = 11,
    Burn = 12,
}

#[derive(Polywire, Debug, PartialEq)]
pub enum TransactionScheduling {
    #[schema(0)]
    Standard,
}
