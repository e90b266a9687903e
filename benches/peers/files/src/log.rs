//! `Log`, beside a buffered write and read of the same bytes in as many pieces.

use std::fs::{self, File};
use std::io::{BufReader, BufWriter, Read, Write};
use std::path::Path;

use polywire::{Polywire, file::Log};
use polywire_benches::Table;

use crate::race::{Fallible, Runner, race, same};

#[derive(Polywire)]
#[schema(in_order)]
struct Event {
    time: u64,
    user: u32,
    amount: f64,
    action: String,
}

fn write(path: &Path, records: usize) -> Fallible {
    let mut log = Log::open(path)?;
    let mut event = Event { time: 0, user: 7, amount: 0.5, action: "checkout".into() };
    for _ in 0..records {
        event.time += 1;
        log.append(&event)?;
    }
    Ok(log.sync()?)
}

pub fn compare(size: usize, directory: &Path, table: &mut Table) -> Fallible {
    let [plain, ours] = ["plain.log", "polywire.log"].map(|name| directory.join(name));
    write(&ours, 100_000)?;
    let piece = usize::try_from(fs::metadata(&ours)?.len())? / 100_000;
    let records = size / piece;
    fs::remove_file(&ours)?;
    write(&ours, records)?;
    let bytes = fs::read(&ours)?;
    fs::remove_file(&ours)?;

    let writers: [Runner<()>; 2] = [
        ("Buffered write", &plain, &|path| {
            let mut file = BufWriter::with_capacity(1 << 16, File::create(path)?);
            bytes.chunks(piece).try_for_each(|chunk| file.write_all(chunk))?;
            Ok(file.into_inner()?.sync_all()?)
        }),
        ("`Log`", &ours, &|path| write(path, records)),
    ];
    let appends = race(["events", "append"], &writers, |path, ()| Ok(fs::remove_file(path)?))?;
    write(&ours, records)?;
    let readers: [Runner<usize>; 3] = [
        ("Buffered read", &ours, &|path| {
            let (mut file, mut chunk) = (BufReader::with_capacity(1 << 16, File::open(path)?), vec![0; piece]);
            Ok((0..records).take_while(|_| file.read_exact(&mut chunk).is_ok()).count())
        }),
        ("`Log::read`", &ours, &|path| {
            Log::read::<Event>(path)?
                .try_fold(0, |count, event| same(&event?.time, &(count as u64 + 1)).map(|()| count + 1))
        }),
        ("`Log::open`", &ours, &|path| Ok(Log::open(path).map(|_| records)?)),
    ];
    let reads = race(["events", "read"], &readers, |_, count| same(&count, &records))?;
    for (row, seconds) in appends.into_iter().chain(reads) {
        table.push(row.into_iter().chain([format!("{:.1} million", records as f64 / seconds / 1e6)]));
    }
    Ok(fs::remove_file(ours)?)
}
