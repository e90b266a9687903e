//! `save` and `load`, beside Packed with no safeguards and beside savefile.

use std::fs::{self, File};
use std::io::{BufReader, BufWriter, Write};
use std::path::Path;

use polywire::{DecodeOwned, Encode, Format, format::Packed};
use polywire_benches::Table;

use crate::race::{Fallible, Runner, race, same};

/// Larger than the 8 KiB of savefile's own `save_file`, to spare it system calls.
const BUFFER: usize = 1 << 20;

pub fn compare<T>(data: &str, value: &T, directory: &Path, table: &mut Table) -> Fallible
where
    T: Encode + DecodeOwned + PartialEq + savefile::Savefile,
{
    let [plain, ours, theirs] = ["plain", "polywire", "savefile"].map(|name| directory.join(name));
    let writers: [Runner<()>; 3] = [
        ("Packed, write, sync", &plain, &|path| {
            let mut file = File::create(path)?;
            file.write_all(&Packed::default().encode(value)?)?;
            Ok(file.sync_all()?)
        }),
        ("`save`", &ours, &|path| Ok(polywire::save(path, value)?)),
        ("savefile", &theirs, &|path| {
            let mut file = BufWriter::with_capacity(BUFFER, File::create(path)?);
            savefile::save(&mut file, 0, value)?;
            Ok(file.into_inner()?.sync_all()?)
        }),
    ];
    let readers: [Runner<T>; 3] = [
        ("Read, Packed", &plain, &|path| Ok(Packed::default().decode(&fs::read(path)?)?)),
        ("`load`", &ours, &|path| Ok(polywire::load(path)?)),
        ("savefile", &theirs, &|path| Ok(savefile::load(&mut BufReader::with_capacity(BUFFER, File::open(path)?), 0)?)),
    ];
    let saves = race([data, "save"], &writers, |_, ()| Ok(()))?;
    let loads = race([data, "load"], &readers, |_, read| same(&read, value))?;
    saves.into_iter().chain(loads).for_each(|(row, _)| table.push(row));
    Ok(())
}
