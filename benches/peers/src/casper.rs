//! Derived twins of Casper's calltable types beside `casper-types` itself.
//!
//! Both sides do the same work on a run of separate messages. Each is encoded into a new vector,
//! as `casper-types` must, and decoding checks public keys with the same code.

use polywire::{Format, format::Calltable};
use polywire_benches::{Decoder, Encoder, Failure, Outcome, Suite};
use polywire_casper_twins::casper_types::bytesrepr::{FromBytes, ToBytes};
use polywire_casper_twins::*;

const MESSAGES: usize = 1000;

/// One library's two functions for a `T`.
struct Messages<T, E, D> {
    encode: E,
    decode: D,
    buffer: Vec<u8>,
    message: std::marker::PhantomData<T>,
}

impl<T, E, D> Messages<T, E, D>
where
    E: Fn(&T) -> Outcome<Vec<u8>>,
    D: Fn(&'static [u8]) -> Outcome<(T, &'static [u8])>,
{
    fn new(encode: E, decode: D) -> Self {
        Self { encode, decode, buffer: Vec::new(), message: std::marker::PhantomData }
    }
}

impl<T: 'static, E: Fn(&T) -> Outcome<Vec<u8>> + 'static, D: 'static> Encoder<Vec<T>> for Messages<T, E, D> {
    fn encode(&mut self, values: &Vec<T>) -> Outcome<&[u8]> {
        self.buffer.clear();
        for value in values {
            self.buffer.extend_from_slice(&(self.encode)(value)?);
        }
        Ok(&self.buffer)
    }
}

impl<T: 'static, E: 'static, D> Decoder<Vec<T>> for Messages<T, E, D>
where
    D: Fn(&'static [u8]) -> Outcome<(T, &'static [u8])> + 'static,
{
    fn decode(&mut self, mut bytes: &'static [u8]) -> Outcome<Vec<T>> {
        let mut values = Vec::with_capacity(MESSAGES);
        while !bytes.is_empty() {
            let (value, rest) = (self.decode)(bytes)?;
            values.push(value);
            bytes = rest;
        }
        Ok(values)
    }
}

fn compare<T: Twin + 'static>(suite: &mut Suite, workload: &str, adjust: fn(&mut T)) {
    let generate = || {
        let mut twins = T::seeded(MESSAGES);
        twins.iter_mut().for_each(adjust);
        (twins.iter().map(T::original).collect::<Vec<_>>(), twins)
    };
    let Some((originals, twins)) = suite.generate(workload, generate) else { return };
    let ours = Messages::new(
        |twin: &T| Calltable::default().encode(twin).map_err(Failure::fault),
        |bytes| Calltable::default().decode_prefix(bytes).map_err(Failure::fault),
    );
    let theirs = Messages::new(
        |original: &T::Original| original.to_bytes().map_err(Failure::fault),
        |bytes| T::Original::from_bytes(bytes).map_err(Failure::fault),
    );
    suite.compare(workload, "Calltable", ours, twins);
    suite.compare(workload, "casper-types", theirs, originals);
}

/// Checking a public key takes far longer than the rest of a decode, and hides it.
fn remove_keys(transaction: &mut TransactionV1) {
    transaction.approvals.clear();
    transaction.payload.initiator_addr = InitiatorAddr::AccountHash(transaction.hash);
}

pub fn register(suite: &mut Suite) {
    compare::<TransactionV1>(suite, "casper-transaction", |_| {});
    compare(suite, "casper-transaction-keyless", remove_keys);
    compare::<TransactionV1Payload>(suite, "casper-payload", |_| {});
    compare::<InitiatorAddr>(suite, "casper-initiator", |_| {});
    compare::<PricingMode>(suite, "casper-pricing", |_| {});
    compare::<TransactionTarget>(suite, "casper-target", |_| {});
    compare::<TransactionRuntimeParams>(suite, "casper-runtime", |_| {});
    compare::<TransactionInvocationTarget>(suite, "casper-invocation", |_| {});
    compare::<TransactionEntryPoint>(suite, "casper-entry-point", |_| {});
    compare::<TransactionScheduling>(suite, "casper-scheduling", |_| {});
}
