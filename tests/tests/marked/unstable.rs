//! Values that differ from one pass of the writer to the next.

use std::{
    collections::{BTreeMap, HashMap},
    rc::Rc,
};

use polywire::Polywire;

use super::{decode, encode};

/// Its surrogate is made anew for each pass, and each `HashMap` has an order of its own.
#[derive(Polywire, Debug, PartialEq)]
#[schema(via = HashMap<u8, Rc<String>>)]
struct Shuffled(BTreeMap<u8, Rc<String>>);

impl From<&Shuffled> for HashMap<u8, Rc<String>> {
    fn from(shuffled: &Shuffled) -> Self {
        shuffled.0.clone().into_iter().collect()
    }
}

impl From<HashMap<u8, Rc<String>>> for Shuffled {
    fn from(map: HashMap<u8, Rc<String>>) -> Self {
        Self(map.into_iter().collect())
    }
}

#[test]
fn a_surrogate_may_come_in_another_order_each_time() {
    let mut value = Shuffled((0..20).map(|key| (key, Rc::new(format!("text {key}")))).collect());
    value.0.insert(20, value.0[&3].clone());
    for _ in 0..20 {
        let back: Shuffled = decode(&encode(&value));
        assert_eq!(back, value);
        let shared: Vec<_> =
            back.0.iter().filter(|(_, text)| Rc::strong_count(text) > 1).map(|(&key, _)| key).collect();
        assert_eq!(shared, [3, 20]);
    }
}
