//! Reads files. WebAssembly has none, so there it asks `.ci/wasm.mjs`, which runs the tests.

#[cfg(not(target_family = "wasm"))]
pub use native::{list, read};
#[cfg(target_family = "wasm")]
pub use wasm::{list, read};

#[cfg(not(target_family = "wasm"))]
mod native {
    use std::{fs, path::Path};

    pub fn read(file: &Path) -> Option<Vec<u8>> {
        fs::read(file).ok()
    }

    pub fn list(folder: &Path) -> Option<Vec<String>> {
        fs::read_dir(folder).ok()?.map(|entry| entry.ok()?.file_name().into_string().ok()).collect()
    }
}

#[cfg(target_family = "wasm")]
#[allow(unsafe_code)]
mod wasm {
    use std::{panic, path::Path};

    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// Returns the length of a file, or of a folder's names, one a line, and copies them if they
        /// fit. Returns -1 if there is no such path.
        fn load(path: *const u8, path_len: usize, into: *mut u8, capacity: usize) -> isize;
        fn print(text: *const u8, len: usize);
    }

    pub fn read(file: &Path) -> Option<Vec<u8>> {
        let path = file.to_str()?;
        // SAFETY: the host keeps within both slices.
        let fill = |into: &mut [u8]| unsafe { load(path.as_ptr(), path.len(), into.as_mut_ptr(), into.len()) };
        let mut bytes = vec![0; fill(&mut []).try_into().ok()?];
        fill(&mut bytes);
        Some(bytes)
    }

    pub fn list(folder: &Path) -> Option<Vec<String>> {
        Some(String::from_utf8(read(folder)?).ok()?.lines().map(String::from).collect())
    }

    /// The host calls this before `main`, since standard error leads nowhere.
    #[unsafe(no_mangle)]
    extern "C" fn print_panics() {
        panic::set_hook(Box::new(|panic| {
            let text = panic.to_string();
            // SAFETY: the host only reads the slice.
            unsafe { print(text.as_ptr(), text.len()) }
        }));
    }
}
