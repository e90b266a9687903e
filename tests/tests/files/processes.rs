//! Real processes that are killed, run out of room, or work at once. Each child is this test binary, running
//! one of the ignored tests.

use std::{
    env, fs,
    io::{BufRead, BufReader},
    path::{Path, PathBuf},
    process::{Child, ChildStderr, Command, Stdio},
    thread,
    time::Duration,
};

use polywire::{
    ErrorKind,
    file::{Log, Problem},
    load, save,
};
use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};

use crate::{Event, event, len_of, problem_at, read_all, scratch};

const KILLS: usize = 200;

/// A child, which reports numbers on its standard error.
struct Worker(Child, std::io::Lines<BufReader<ChildStderr>>);

impl Worker {
    fn start(role: &str, path: &Path) -> Self {
        // Ignoring SIGXFSZ turns a write past the file size limit into an error.
        let mut command = Command::new("sh");
        command.args(["-c", r#"trap '' XFSZ; exec "$0" "$@""#]).arg(env::current_exe().unwrap());
        command
            .args(["--exact", &format!("processes::{role}"), "--ignored", "--nocapture"])
            .env("POLYWIRE_TEST_FILE", path);
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
        let lines = BufReader::new(child.stderr.take().unwrap()).lines();
        Self(child, lines)
    }

    fn next(&mut self) -> Option<u32> {
        let line = self.1.next()?.unwrap();
        Some(line.parse().unwrap_or_else(|_| panic!("{line}\n{:#?}", Vec::from_iter(self.1.by_ref().flatten()))))
    }

    /// Kills it at a random moment after its first report, and returns its last.
    fn kill(mut self, rng: &mut fastrand::Rng) -> u32 {
        let first = self.next().unwrap();
        thread::sleep(Duration::from_micros(rng.u64(..8000)));
        self.0.kill().unwrap();
        std::iter::from_fn(|| self.next()).last().unwrap_or(first)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// One write, so that a kill cannot cut the line.
fn report(number: u32) {
    std::io::Write::write_all(&mut std::io::stderr(), format!("{number}\n").as_bytes()).unwrap();
}

fn path_from_parent() -> Option<PathBuf> {
    env::var_os("POLYWIRE_TEST_FILE").map(PathBuf::from)
}

/// The value of one generation, which is large enough for several writes.
fn state(generation: u32) -> Vec<u32> {
    vec![generation; 100_000 + generation as usize % 7]
}

fn generation_at(path: &Path) -> u32 {
    let loaded: Vec<u32> = load(path).unwrap();
    assert!(loaded == state(loaded[0]));
    loaded[0]
}

/// Some are longer than the log's buffer.
fn record(number: u32) -> Event {
    if number % 97 == 96 { Event { number, text: "x".repeat(70_000) } } else { event(number) }
}

/// How many records the log has, which must be the right ones in order.
fn count_records(path: &Path) -> u32 {
    let (records, damage) = read_all::<Event>(path);
    assert!(damage.is_empty() && records.iter().zip(0..).all(|(found, number)| *found == record(number)), "{damage:?}");
    records.len() as u32
}

#[test]
#[ignore = "a child of another test"]
fn saver() {
    let Some(path) = path_from_parent() else { return };
    for generation in generation_at(&path).. {
        report(generation);
        save(&path, &state(generation + 1)).unwrap();
    }
}

#[test]
#[ignore = "a child of another test"]
fn appender() {
    let Some(path) = path_from_parent() else { return };
    let first = if path.exists() { count_records(&path) } else { 0 };
    report(first);
    let mut log = Log::open(&path).unwrap();
    for number in first.. {
        log.append(&record(number)).unwrap();
        if number % 50 == 49 {
            log.sync().unwrap();
            report(number + 1);
        }
    }
}

#[test]
fn a_killed_save_leaves_the_old_value_or_the_new() {
    let ((folder, path), mut rng) = (scratch(), fastrand::Rng::with_seed(1));
    save(&path, &state(0)).unwrap();
    let mut interrupted = 0;
    for _ in 0..KILLS {
        let saved = Worker::start("saver", &path).kill(&mut rng);
        assert!((saved..=saved + 1).contains(&generation_at(&path)));
        interrupted += fs::read_dir(&folder).unwrap().count() - 1;
    }
    assert!(interrupted > 0);
    save(&path, &state(0)).unwrap();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1, "the next save removes leftovers");
}

#[test]
fn a_killed_appender_loses_nothing_that_it_had_synced() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..KILLS / 5 {
        let (_folder, path) = scratch();
        for _ in 0..5 {
            let synced = Worker::start("appender", &path).kill(&mut rng);
            assert!(if path.exists() { count_records(&path) >= synced } else { synced == 0 });
        }
        let mut log = Log::open(&path).unwrap();
        let count = count_records(&path);
        log.append(&record(count)).and_then(|()| log.sync()).unwrap();
        assert_eq!(count_records(&path), count + 1);
    }
}

#[test]
fn saves_at_once_all_succeed_and_a_reader_always_finds_a_whole_value() {
    let (_folder, path) = scratch();
    save(&path, &state(0)).unwrap();
    let mut savers = [(); 2].map(|()| Worker::start("saver", &path));
    for _ in 0..50 {
        assert!(savers.iter_mut().all(|saver| saver.next().is_some()));
        generation_at(&path);
    }
}

#[test]
fn a_second_writer_is_refused_while_readers_read() {
    let (_folder, path) = scratch();
    let mut appender = Worker::start("appender", &path);
    appender.next();
    for _ in 0..4 {
        let synced = appender.next().unwrap();
        assert_eq!(problem_at(&path, &Log::open(&path).unwrap_err()), Some(Problem::Locked));
        assert!(count_records(&path) >= synced);
    }
    drop(appender);
    assert_eq!(Log::open(&path).unwrap().first_damage(), None);
}

fn limit_file_size(current: Option<u64>) {
    let maximum = getrlimit(Resource::Fsize).maximum;
    setrlimit(Resource::Fsize, Rlimit { current: current.or(maximum), maximum }).unwrap();
}

#[test]
#[ignore = "a child of another test"]
fn cramped() {
    let Some(path) = path_from_parent() else { return };
    save(&path, &state(1)).unwrap();
    for limit in [0, 40, 1000, 300_000] {
        limit_file_size(Some(limit));
        let error = save(&path, &state(2)).unwrap_err();
        assert_eq!((error.kind(), error.path(), problem_at(&path, &error)), (ErrorKind::Io, "", None));
        assert_eq!((generation_at(&path), fs::read_dir(path.parent().unwrap()).unwrap().count()), (1, 1));
    }

    fs::remove_file(&path).unwrap();
    limit_file_size(Some(7));
    assert_eq!(Log::open(&path).unwrap_err().kind(), ErrorKind::Io);
    limit_file_size(None);
    let (mut log, mut count) = (Log::open(&path).unwrap(), 0);
    for limit in [100, 2000, 30_000, 80_000, 300_000] {
        limit_file_size(Some(limit));
        while log.append(&record(count)).is_ok() {
            count += 1;
        }
        // Every append that succeeded fits, and the one that failed has left nothing.
        log.sync().unwrap();
        assert_eq!(count_records(&path), count);
        assert!(
            count == 0 && len_of(&path) == 16 || fs::read(&path).unwrap().ends_with(record(count - 1).text.as_bytes())
        );
    }

    // Room that vanishes after an append fails the flush, which can be repeated.
    limit_file_size(None);
    log.append(&record(count)).and_then(|()| log.sync()).and_then(|()| log.append(&record(count + 1))).unwrap();
    limit_file_size(Some(len_of(&path) as u64 + 10));
    assert!(log.sync().is_err() && log.append(&record(0)).is_err());
    limit_file_size(None);
    log.sync().unwrap();
    report(count_records(&path) - count);
}

#[test]
fn a_write_that_fails_half_way_changes_nothing() {
    let (_folder, path) = scratch();
    assert_eq!(Worker::start("cramped", &path).next(), Some(2));
}
