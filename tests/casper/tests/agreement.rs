//! Polywire and `casper-types` write the same bytes and read each other's.

use std::{
    collections::{BTreeMap, HashMap},
    fmt::Debug,
};

use fastrand::Rng;
use polywire::{DecodeOwned, Encode, Format, Polywire, format::Calltable, with::CasperUint};
use polywire_casper_twins::{
    casper_types::{
        U128, U256, U512,
        bytesrepr::{self, FromBytes, ToBytes},
    },
    *,
};

const VALUES: usize = 1000;

#[track_caller]
fn assert_agree<T, O>(ours: &T, theirs: &O)
where
    T: Encode + DecodeOwned + PartialEq + Debug,
    O: ToBytes + FromBytes + PartialEq + Debug,
{
    let (our_bytes, their_bytes) = (Calltable::default().encode(ours).unwrap(), theirs.to_bytes().unwrap());
    assert_eq!(our_bytes, their_bytes, "{ours:?}");
    assert_eq!(&Calltable::default().decode::<T>(&their_bytes).unwrap(), ours);
    assert_eq!(&bytesrepr::deserialize::<O>(our_bytes).unwrap(), theirs);
}

macro_rules! twins_agree {
    ($($test:ident: $type:ty,)*) => {$(
        #[test]
        fn $test() {
            <$type>::seeded(VALUES).iter().for_each(|twin| assert_agree(twin, &twin.original()));
        }
    )*};
}

twins_agree! {
    transaction_v1: TransactionV1,
    payload: TransactionV1Payload,
    initiator_addr: InitiatorAddr,
    pricing_mode: PricingMode,
    target: TransactionTarget,
    runtime_params: TransactionRuntimeParams,
    invocation_target: TransactionInvocationTarget,
    entry_point: TransactionEntryPoint,
    scheduling: TransactionScheduling,
}

#[test]
fn single_fields_of_the_originals_bytes() {
    for twin in TransactionV1::seeded(100) {
        let (format, bytes) = (Calltable::default(), twin.original().to_bytes().unwrap());
        assert_eq!(format.decode_field(&bytes, &[0]).unwrap(), Some(twin.hash));
        assert_eq!(format.decode_field(&bytes, &[1, 3]).unwrap(), Some(twin.payload.chain_name.as_str()));
        assert_eq!(format.decode_field(&bytes, &[1, 4]).unwrap(), Some(twin.payload.pricing_mode));
    }
}

#[test]
fn big_integers() {
    #[derive(Polywire, Debug, PartialEq)]
    #[schema(transparent)]
    struct Limbs<const N: usize>(#[field(with = CasperUint)] [u64; N]);

    fn limbs<const N: usize>(rng: &mut Rng) -> [u64; N] {
        let used = rng.usize(..=N);
        std::array::from_fn(|index| if index < used { u64::random(rng) } else { 0 })
    }

    let mut rng = Rng::with_seed(7);
    for _ in 0..VALUES {
        let (two, four, eight) = (limbs(&mut rng), limbs(&mut rng), limbs(&mut rng));
        assert_agree(&Limbs(two), &U128(two));
        assert_agree(&Limbs(four), &U256(four));
        assert_agree(&Limbs(eight), &U512(eight));
    }
}

#[test]
fn values_without_an_envelope() {
    type Mixed = (Option<Option<u16>>, Result<i64, String>, Vec<(bool, [u8; 3])>, ((), u128, i32));

    let mut rng = Rng::with_seed(7);
    for _ in 0..VALUES {
        let value: Mixed = (
            rng.bool().then(|| rng.bool().then(|| rng.u16(..))),
            if rng.bool() { Ok(rng.i64(..)) } else { Err(String::random(&mut rng)) },
            (0..rng.u8(..4)).map(|_| (rng.bool(), Random::random(&mut rng))).collect(),
            ((), rng.u128(..), rng.i32(..)),
        );
        assert_agree(&value, &value);

        let map: HashMap<i32, String> = (0..rng.u8(..8)).map(|_| (rng.i32(..), String::random(&mut rng))).collect();
        assert_agree(&map, &BTreeMap::from_iter(map.clone()));
    }
}
