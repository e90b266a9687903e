//! Times a few ways of doing one job, in turn.

use std::{error::Error, fs, path::Path, time::Instant};

use polywire_benches::{duration, memory, release_freed_memory};

pub type Fallible<T = ()> = Result<T, Box<dyn Error>>;
/// A name, the file that it writes or reads, and the job.
pub type Runner<'a, T> = (&'a str, &'a Path, &'a dyn Fn(&Path) -> Fallible<T>);

const ROUNDS: usize = 5;
pub const METHOD: &str = "- A time is the best of 5 interleaved rounds, and a ratio is to the first row of its group.
- Every write ends with a sync. Reads are from the page cache, and are checked against what was written.
- Memory is the growth of the resident set; each job starts with no freed memory to reuse. A load's includes the value.";

/// One row and one time in seconds for each runner. `check` sees every result, and is not timed.
pub fn race<T>(
    labels: [&str; 2],
    runners: &[Runner<T>],
    check: impl Fn(&Path, T) -> Fallible,
) -> Fallible<Vec<(Vec<String>, f64)>> {
    let mut best = vec![f64::INFINITY; runners.len()];
    let mut sizes = vec![(0, 0); runners.len()];
    for round in 0..ROUNDS {
        for index in (0..runners.len()).map(|turn| (turn + round) % runners.len()) {
            let (_, path, run) = runners[index];
            release_freed_memory();
            // Linux's way to reset the process's peak of resident memory.
            fs::write("/proc/self/clear_refs", "5")?;
            let (before, start) = (peak_memory()?, Instant::now());
            let result = run(path)?;
            best[index] = best[index].min(start.elapsed().as_secs_f64());
            sizes[index] = (fs::metadata(path)?.len() as usize, peak_memory()?.saturating_sub(before));
            check(path, result)?;
        }
    }
    let rows = runners.iter().zip(&best).zip(sizes).map(|((&(name, ..), &seconds), (file, peak))| {
        let figures = [memory(file), duration(seconds * 1e9), format!("{:.2}", seconds / best[0]), memory(peak)];
        (labels.into_iter().chain([name]).map(String::from).chain(figures).collect(), seconds)
    });
    Ok(rows.collect())
}

/// Resident memory rather than the heap, which leaves out the pages that `load` maps for itself.
fn peak_memory() -> Fallible<usize> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).ok_or("no VmHWM in the status")?;
    Ok(line.trim_end_matches("kB").trim().parse::<usize>()? * 1024)
}

/// An error unless the two are equal.
pub fn same<T: PartialEq>(read: &T, written: &T) -> Fallible {
    if read == written { Ok(()) } else { Err("what was read differs from what was written".into()) }
}
