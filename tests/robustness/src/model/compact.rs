//! A message with varints, for Packed alone.

use std::{collections::BTreeMap, num::NonZeroU32, rc::Rc};

use polywire::UnknownFields;

crate::polywire_types! {
    #[schema(compact, in_order)]
    pub struct Ledger {
        pub small: u16,
        pub signed: (i16, i32, i64, i128),
        pub wide: Result<u64, u128>,
        pub entries: Vec<Entry>,
        pub counts: BTreeMap<NonZeroU32, Vec<u32>>,
        pub bytes: Vec<u8>,
        pub shared: Rc<u32>,
        #[field(unknown)] pub rest: UnknownFields,
    }

    /// It takes the fast path.
    #[schema(compact, in_order)]
    pub struct Entry { pub account: Account, pub change: Option<i64>, pub parts: [u16; 2], pub rate: f32 }

    #[schema(compact, transparent)]
    pub struct Account(pub u64);
}
