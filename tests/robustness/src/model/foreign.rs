//! serde types, which travel through `with::Serde`.

use std::{collections::BTreeMap, net::IpAddr};

use polywire::{Polywire, with::Serde};
use serde::{Deserialize, Serialize};

/// A message that is one payload.
#[derive(Polywire, Debug)]
#[schema(transparent)]
pub struct Bridged(#[field(with = Serde)] pub Tree);

/// Every part of serde's model, recursively.
#[derive(Serialize, Deserialize, Debug)]
#[allow(missing_docs)]
pub enum Tree {
    Leaf,
    Scalars(bool, u8, i64, u128, i128, f32, f64, char, String, std::ffi::CString),
    Options(Option<Option<()>>, Option<Box<Tree>>),
    List(Vec<Tree>),
    Map(BTreeMap<(u8, bool), Tree>),
    Flattened {
        #[serde(default, skip_serializing_if = "Option::is_none")]
        address: Option<IpAddr>,
        #[serde(flatten)]
        tagged: Tagged,
    },
    Untagged(Untagged),
}

/// An enum that serde buffers to find its tag.
#[derive(Serialize, Deserialize, Debug)]
#[serde(tag = "type")]
#[allow(missing_docs)]
pub enum Tagged {
    Empty,
    Host { gateway: IpAddr },
}

/// An enum that serde buffers again at each level.
#[derive(Serialize, Deserialize, Debug)]
#[serde(untagged)]
#[allow(missing_docs)]
pub enum Untagged {
    Number(i64),
    Text(String),
    List(Vec<Untagged>),
}
