//! Golden files on disk. One that exists is never written again.

use std::{collections::BTreeSet, env, fmt::Debug, fs, io::Write};

use polywire::{DecodeOwned, Encode, Format};
use polywire_robustness::{golden_file, golden_files, golden_folder};

/// One folder of golden files, and those that the test has asked for.
pub struct Folder {
    name: &'static str,
    used: BTreeSet<String>,
}

impl Folder {
    pub fn new(name: &'static str) -> Self {
        Self { name, used: BTreeSet::new() }
    }

    /// Hands a file's content to `read`, and then asserts that it is what is `written` today.
    ///
    /// If the bytes were changed on purpose, the old file is only read, and `NAME.2` holds the new ones.
    pub fn file(&mut self, name: &str, written: &[u8], read: &mut dyn FnMut(&[u8])) {
        let path = golden_folder(self.name).join(name);
        println!("checking {}", path.display());
        if env::var_os("POLYWIRE_ADD_GOLDEN").is_some() && !path.exists() {
            read(written);
            fs::create_dir_all(golden_folder(self.name)).unwrap();
            fs::File::create_new(&path).unwrap().write_all(written).unwrap();
        }
        let stored = golden_file(self.name, name).expect("a golden file; POLYWIRE_ADD_GOLDEN=1 adds one that is new");
        read(&stored);
        self.used.insert(name.to_owned());
        let successor = format!("{name}.2");
        if written != stored
            && env::var_os("POLYWIRE_SUPERSEDE_GOLDEN").is_some()
            && golden_file(self.name, &successor).is_none()
        {
            fs::write(golden_folder(self.name).join(&successor), written).unwrap();
        }
        if golden_file(self.name, &successor).is_some() {
            return self.file(&successor, written, read);
        }
        assert!(written == stored, "{name} is now written as\n{written:02x?}\nand not as\n{stored:02x?}");
    }

    /// The file is this value, which is returned as it was read.
    pub fn message<T: Encode + DecodeOwned + Debug>(&mut self, format: &impl Format, name: &str, value: &T) -> T {
        let mut read = None;
        self.file(&format!("{name}.bin"), &format.encode(value).expect(name), &mut |bytes| {
            let decoded: T = format.decode(bytes).expect(name);
            assert_eq!(format!("{decoded:?}"), format!("{value:?}"));
            read = Some(decoded);
        });
        read.unwrap()
    }

    /// Asserts that no file has lost its test.
    pub fn finish(self) {
        let stored: BTreeSet<_> = golden_files(self.name).into_iter().map(|(name, _)| name).collect();
        assert_eq!(self.used, stored);
    }
}
