//! A library for a C program, with `alloc` and no `std`.

#![no_std]

extern crate alloc;

use alloc::{collections::BTreeMap, rc::Rc, string::String, vec, vec::Vec};
use core::{
    alloc::{GlobalAlloc, Layout},
    panic::PanicInfo,
    time::Duration,
};

use polywire::{Format, Polywire, UnknownFields, format, with::Ticks};

#[derive(Polywire)]
struct Report<'a> {
    #[field(0, required)]
    sensor: &'a str,
    #[field(1, dense)]
    samples: Vec<f32>,
    #[field(2, with = Ticks)]
    uptime: Duration,
    #[field(3, intern)]
    labels: BTreeMap<u8, String>,
    #[field(4)]
    state: Rc<State>,
    #[field(unknown)]
    unknown: UnknownFields,
}

#[derive(Polywire)]
enum State {
    #[schema(0, default)]
    Idle,
    #[schema(1)]
    Failed(u32),
}

fn round_trip(format: impl Format) -> polywire::Result<bool> {
    let report = Report {
        sensor: "roof",
        samples: vec![0.5],
        uptime: Duration::from_secs(1),
        labels: BTreeMap::new(),
        state: Rc::new(State::Failed(7)),
        unknown: UnknownFields::new(),
    };
    let mut buffer = [0; 512];
    let len = format.encode_to_slice(&report, &mut buffer)?;
    Ok(format.decode::<Report>(&buffer[..len])?.sensor == report.sensor)
}

/// Keeps the codecs in the library.
#[unsafe(no_mangle)]
pub extern "C" fn reports_round_trip() -> bool {
    matches!((round_trip(format::Orleans::default()), round_trip(format::Packed::default())), (Ok(true), Ok(true)))
}

unsafe extern "C" {
    safe fn abort() -> !;
    safe fn aligned_alloc(alignment: usize, size: usize) -> *mut u8;
    fn free(pointer: *mut u8);
}

struct Libc;

// SAFETY: `aligned_alloc` gives null or a fresh block of at least the layout, which `free` takes back.
unsafe impl GlobalAlloc for Libc {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        aligned_alloc(layout.align(), layout.pad_to_align().size())
    }

    unsafe fn dealloc(&self, pointer: *mut u8, _: Layout) {
        // SAFETY: the caller got the pointer from `alloc`.
        unsafe { free(pointer) }
    }
}

#[global_allocator]
static ALLOCATOR: Libc = Libc;

#[panic_handler]
fn panic(_: &PanicInfo<'_>) -> ! {
    abort()
}
