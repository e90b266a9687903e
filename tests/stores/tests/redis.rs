//! `RedisStore`. Each ignored test starts a server of its own on a loopback port; `.ci/redis` runs them.

#![cfg(unix)]

use std::{
    error::Error as _,
    io::{Read, Write},
    net::TcpListener,
    process::{Child, Command, Stdio},
    thread,
    time::Duration,
};

use polywire::{
    Error, ErrorKind, Format,
    format::{Packed, RedisStore, SchemaStore},
};
use polywire_store_tests::*;
use redis::FromRedisValue;
use tempfile::TempDir;

/// The settings that `docs/stores.md` asks for.
const DURABLE: &[&str] = &["--appendonly", "yes", "--appendfsync", "always", "--maxmemory-policy", "noeviction"];

struct Server {
    process: Child,
    port: u16,
    folder: TempDir,
    settings: &'static [&'static str],
}

impl Server {
    fn start(settings: &'static [&'static str]) -> Self {
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let folder = tempfile::tempdir().unwrap();
        let server = Self { process: Self::spawn(port, &folder, settings), port, folder, settings };
        server.wait_until_ready();
        server
    }

    fn spawn(port: u16, folder: &TempDir, settings: &[&str]) -> Child {
        Command::new(std::env::var_os("REDIS_SERVER").expect("REDIS_SERVER names valkey-server or redis-server"))
            .args(["--bind", "127.0.0.1", "--port", &port.to_string(), "--save", ""])
            .args(settings)
            .current_dir(folder)
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    }

    fn wait_until_ready(&self) {
        eventually(|| self.try_command::<()>(&["PING"]).err().is_none_or(|error| error.code() == Some("NOAUTH")));
    }

    fn kill(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }

    fn restart(&mut self) {
        self.kill();
        self.process = Self::spawn(self.port, &self.folder, self.settings);
        self.wait_until_ready();
    }

    fn signal(&self, name: &str) {
        assert!(
            Command::new("sh").args(["-c", &format!("kill -{name} {}", self.process.id())]).status().unwrap().success()
        );
    }

    fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    fn store(&self) -> RedisStore {
        RedisStore::open(self.url()).unwrap()
    }

    fn format(&self) -> Packed {
        Packed::default().with_store(self.store())
    }

    fn try_command<T: FromRedisValue>(&self, words: &[&str]) -> redis::RedisResult<T> {
        redis::cmd(words[0]).arg(&words[1..]).query(&mut redis::Client::open(self.url())?)
    }

    fn command(&self, words: &[&str]) {
        self.try_command::<()>(words).unwrap();
    }

    fn has_u16(&self) -> bool {
        self.try_command::<Option<Vec<u8>>>(&["GET", &key(u16_fingerprint())]).unwrap() == Some(vec![2])
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.kill();
    }
}

fn key(fingerprint: u64) -> String {
    format!("polywire:schema:{fingerprint:016x}")
}

fn eventually(mut holds: impl FnMut() -> bool) {
    assert!((0..3000).any(|_| holds() || (thread::sleep(Duration::from_millis(10)), false).1), "it never came true");
}

#[track_caller]
fn assert_io(error: Error, port: u16, cause: &str) {
    let text = error.to_string();
    assert!(
        error.kind() == ErrorKind::Io && text.contains(&format!("127.0.0.1:{port}")) && text.contains(cause),
        "{text}"
    );
}

#[test]
#[ignore = "needs a Redis server"]
fn it_caches_checks_and_repairs() {
    let server = Server::start(DURABLE);
    check_contract(
        || server.store(),
        |fingerprint, bytes| server.command(&["SET", &key(fingerprint), std::str::from_utf8(bytes).unwrap()]),
    );
}

#[test]
#[ignore = "needs a Redis server"]
fn processes_write_at_once_and_a_crash_of_the_server_loses_nothing() {
    write_if_child(|url| RedisStore::open(url).unwrap());
    let mut server = Server::start(DURABLE);
    let children =
        [(); 2].map(|()| spawn_writer("processes_write_at_once_and_a_crash_of_the_server_loses_nothing", server.url()));
    let outputs = children.map(|child| child.wait_with_output().unwrap());
    server.restart();
    for output in outputs {
        assert_eq!(read_records(&output.stderr, server.store()), 126);
    }
}

#[test]
#[ignore = "needs a Redis server"]
fn a_server_that_is_down_gives_an_error_and_then_recovers() {
    let mut server = Server::start(DURABLE);
    let (format, reader) = (server.format(), server.format());
    let record = format.encode(&7_u16).unwrap();
    server.kill();
    assert_io(RedisStore::open(server.url()).unwrap_err(), server.port, "refused");
    assert_io(format.encode(&7_u32).unwrap_err(), server.port, "refused");
    assert_io(reader.decode::<u64>(&record).unwrap_err(), server.port, "refused");
    assert_eq!(format.encode(&7_u16).unwrap(), record, "a saved schema needs no server");

    server.restart();
    assert_eq!(reader.decode::<u64>(&record).unwrap(), 7);
    // A restart between two calls costs no error at all.
    let record = format.encode(&8_u32).unwrap();
    server.restart();
    assert_eq!(reader.decode::<u64>(&record).unwrap(), 8);
}

#[test]
#[ignore = "needs a Redis server"]
fn a_frozen_server_times_out_for_every_caller_and_then_recovers() {
    let server = Server::start(DURABLE);
    let format = server.format();
    server.signal("STOP");
    thread::scope(|scope| {
        scope.spawn(|| assert_io(RedisStore::open(server.url()).unwrap_err(), server.port, "timed out"));
        for _ in 0..50 {
            scope.spawn(|| assert_io(format.encode(&7_u16).unwrap_err(), server.port, "timed out"));
        }
    });
    server.signal("CONT");
    // The late replies are not taken for those of the next commands.
    let record = format.encode(&7_u16).unwrap();
    assert_eq!(server.format().decode::<u64>(&record).unwrap(), 7);
}

#[test]
#[ignore = "needs a Redis server"]
fn a_server_that_restarts_empty_gets_its_schemas_back() {
    let mut server = Server::start(&[]);
    let store = server.store();
    let record = Packed::default().with_store(store.clone()).encode(&7_u16).unwrap();
    server.restart();
    eventually(|| server.has_u16());

    server.restart();
    Packed::default().with_store(store.clone()).encode(&7_u32).unwrap();
    assert!(server.has_u16(), "a new connection restores before it serves");

    server.command(&["FLUSHALL"]);
    store.save(u16_fingerprint(), &[2]).unwrap();
    assert!(server.has_u16(), "saving again does not trust the cache");

    server.restart();
    drop(store);
    assert!(server.has_u16(), "the last check comes before the drop returns");

    server.restart();
    assert_eq!(server.format().decode::<u64>(&record).unwrap_err().kind(), ErrorKind::UnknownSchema);
}

#[test]
#[ignore = "needs a Redis server"]
fn a_full_server_gives_no_record_of_a_new_schema() {
    let server = Server::start(DURABLE);
    server.format().encode(&7_u16).unwrap();
    let format = server.format();
    server.command(&["CONFIG", "SET", "maxmemory", "1"]);
    assert_io(format.encode(&7_u32).unwrap_err(), server.port, "maxmemory");
    assert_eq!(format.encode(&7_u16).unwrap()[9..], [7, 0]);
    // It refuses to take that schema back on reconnecting, and can still be read.
    server.command(&["DEL", &key(u16_fingerprint())]);
    assert_io(format.encode(&7_u32).unwrap_err(), server.port, "maxmemory");
    assert_eq!(format.decode::<u8>(&[0x10; 10]).unwrap_err().kind(), ErrorKind::UnknownSchema);
    server.command(&["CONFIG", "SET", "maxmemory", "0"]);
    assert_eq!(server.format().decode::<u64>(&format.encode(&7_u32).unwrap()).unwrap(), 7);
}

#[track_caller]
fn assert_no_password(url: &str) -> Error {
    let error = RedisStore::open(url).unwrap_err();
    let shown = format!("{error} {error:?} {:?}", error.source());
    assert!(!shown.contains("4711"), "{shown}");
    error
}

#[test]
#[ignore = "needs a Redis server"]
fn a_password_is_used_and_never_shown() {
    let server = Server::start(&["--requirepass", "x4711@/"]);
    let store = RedisStore::open(format!("redis://:x4711%40%2F@127.0.0.1:{}/3", server.port)).unwrap();
    assert_eq!(format!("{store:?}"), format!("RedisStore {{ address: \"127.0.0.1:{}\", .. }}", server.port));
    store.save(u16_fingerprint(), &[2]).unwrap();
    assert_io(RedisStore::open(server.url()).unwrap_err(), server.port, "uthentication");

    // This one quotes the arguments of the commands that it does not know.
    let echoing = Server::start(&["--rename-command", "AUTH", "", "--rename-command", "HELLO", ""]);
    for port in [server.port, echoing.port] {
        for (password, query) in
            [("y4711".into(), ""), ("y4711".into(), "?protocol=3"), ("y4711".repeat(50), "?protocol=3")]
        {
            let error = RedisStore::open(format!("redis://:{password}@127.0.0.1:{port}{query}")).unwrap_err();
            assert!(error.kind() == ErrorKind::Io && !format!("{error:?}").contains("y47"), "{error}");
        }
    }
}

#[test]
fn a_bad_url_is_refused_without_being_quoted() {
    for url in [
        "4711",
        "http://:4711@localhost",
        "redis://:4711@",
        "redis://:4711@localhost:port",
        "redis://:4711@localhost/database",
        "redis://localhost:4711#x@localhost",
        "redis://localhost:4711?x@localhost",
        "redis://localhost:4711/x@localhost",
    ] {
        assert_eq!(assert_no_password(url).kind(), ErrorKind::InvalidValue, "{url}");
    }
}

#[test]
fn a_reply_that_never_ends_times_out() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    thread::spawn(move || {
        let mut socket = listener.accept().unwrap().0;
        _ = socket.read(&mut [0; 1024]);
        // Each byte comes soon enough for the socket's own timeout.
        while socket.write_all(b"+").is_ok() {
            thread::sleep(Duration::from_millis(100));
        }
    });
    assert_io(RedisStore::open(format!("redis://127.0.0.1:{port}")).unwrap_err(), port, "timed out");
}
