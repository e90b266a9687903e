//! `cargo compare-files`: `save`, `load` and `Log` on real files, as a Markdown page.

#[macro_use]
mod derives;
mod log;
mod race;
mod saved;
#[allow(dead_code, unused_imports, reason = "only two of the workloads are saved")]
#[path = "../../workloads/mod.rs"]
mod workloads;

use polywire_benches::{Table, Workload};

use race::Fallible;
use workloads::{logs::Logs, mesh::Mesh};

fn main() -> Fallible {
    let arguments: Vec<usize> = std::env::args().skip(1).map(|size| size.parse()).collect::<Result<_, _>>()?;
    let megabytes = if arguments.is_empty() { vec![100, 1000] } else { arguments };
    // Not the system's temporary directory, which may be in memory, where a sync costs nothing.
    let directory = tempfile::tempdir_in(".")?;
    let header = ["Data", "Operation", "By", "File", "Time", "Ratio", "Memory", "Records a second"];
    let (mut files, mut logs) = (Table::new(3, header[..7].iter().copied()), Table::new(3, header));
    for size in megabytes.iter().map(|megabytes| megabytes * 1_000_000) {
        saved::compare("text", &of_size::<Logs>(size)?, directory.path(), &mut files)?;
        saved::compare("mesh", &of_size::<Mesh>(size)?, directory.path(), &mut files)?;
        log::compare(size, directory.path(), &mut logs)?;
    }
    println!("# Files\n\n{}{}\n\n{files}\n{logs}", polywire_benches::machine(), race::METHOD);
    Ok(())
}

/// The workload, scaled to about `size` bytes of Packed.
fn of_size<W: Workload + polywire::Encode>(size: usize) -> Fallible<W> {
    let unit = polywire::Format::encoded_len(&polywire::format::Packed::default(), &W::generate(1))?;
    Ok(W::generate(size.div_ceil(unit)))
}
