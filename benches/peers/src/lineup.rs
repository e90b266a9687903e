//! The six workloads, and the ways in which a format joins them.

use std::fmt::Debug;

use polywire::{Decode, Encode, Format};
use polywire_benches::{Data, Entry, Suite, Workload, names};

use crate::codec::Codec;
use crate::workloads::{lists, logs, mesh, message, saves, updates};

/// One workload's values, as far as the filter selects them.
struct Values<W: Workload> {
    standard: Option<Data<W>>,
    tenfold: Option<&'static W>,
}

impl<W: Workload<Other: Encode> + Encode + Decode<'static>> Values<W> {
    fn generate(suite: &Suite) -> Self {
        let tenfold = (W::NAME != names::MESSAGE).then(|| suite.generate(&names::tenfold(W::NAME), || W::generate(10)));
        Self { standard: Data::generate(suite), tenfold: tenfold.flatten() }
    }

    fn plain<F: Format>(&self, suite: &mut Suite, name: &'static str, format: &F) {
        if let Some(data) = &self.standard {
            suite.compare(W::NAME, name, Codec::new(format.clone()), data.value);
        }
    }

    fn tenfold<F: Format>(&self, suite: &mut Suite, name: &'static str, format: &F) {
        if let Some(value) = self.tenfold {
            suite.compare(&names::tenfold(W::NAME), name, Codec::new(format.clone()), value);
        }
    }

    fn evolving<'a, F: Format>(
        &self,
        suite: &'a mut Suite,
        name: &'static str,
        format: &F,
    ) -> Option<Entry<'a, Codec<F>, W>> {
        let Data { value, other, expected, .. } = self.standard.as_ref()?;
        let entry = suite.compare(W::NAME, name, Codec::new(format.clone()), *value);
        Some(entry.changed(Codec::new(format.clone()), *other, expected))
    }

    fn borrowing<B: Decode<'static> + Debug + 'static>(
        &self,
        suite: &mut Suite,
        name: &'static str,
        format: &impl Format,
    ) {
        if let Some((entry, data)) = self.evolving(suite, name, format).zip(self.standard.as_ref()) {
            entry.borrowed::<B>().fresh(data.turns).reused(data.turns);
        }
    }
}

pub struct Lineup<'a> {
    suite: &'a mut Suite,
    logs: Values<logs::Logs>,
    mesh: Values<mesh::Mesh>,
    saves: Values<saves::Saves>,
    updates: Values<updates::Updates>,
    lists: Values<lists::Lists>,
    message: Values<message::Order>,
}

impl<'a> Lineup<'a> {
    pub fn generate(suite: &'a mut Suite) -> Self {
        Self {
            logs: Values::generate(suite),
            mesh: Values::generate(suite),
            saves: Values::generate(suite),
            updates: Values::generate(suite),
            lists: Values::generate(suite),
            message: Values::generate(suite),
            suite,
        }
    }

    /// Encode, owned decode and size.
    pub fn plain(&mut self, name: &'static str, format: &impl Format) {
        self.logs.plain(self.suite, name, format);
        self.mesh.plain(self.suite, name, format);
        self.saves.plain(self.suite, name, format);
        self.updates.plain(self.suite, name, format);
        self.lists.plain(self.suite, name, format);
        self.message.plain(self.suite, name, format);
    }

    /// Every operation, and ten times the data.
    pub fn full(&mut self, name: &'static str, format: &impl Format) {
        self.logs.borrowing::<logs::borrowed::Logs>(self.suite, name, format);
        self.mesh.evolving(self.suite, name, format);
        self.saves.borrowing::<saves::borrowed::Saves>(self.suite, name, format);
        self.updates.evolving(self.suite, name, format);
        self.lists.evolving(self.suite, name, format);
        self.message.borrowing::<message::borrowed::Order>(self.suite, name, format);
        self.logs.tenfold(self.suite, name, format);
        self.mesh.tenfold(self.suite, name, format);
        self.saves.tenfold(self.suite, name, format);
        self.updates.tenfold(self.suite, name, format);
        self.lists.tenfold(self.suite, name, format);
    }
}
