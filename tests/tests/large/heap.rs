//! Values larger than the whole stack are built on the heap.

use std::{
    collections::BTreeMap,
    rc::{Rc, Weak},
    sync::{
        Arc,
        atomic::{AtomicIsize, Ordering::Relaxed},
    },
};

use polywire::{
    ErrorKind::{InvalidValue, LimitExceeded, MissingField, UnexpectedEnd},
    Format, Limits, Polywire, Registry, UnknownFields,
    format::{Orleans, Packed},
};

use super::{fails, on_usual_thread, reread};

/// 2.4 MB, in rows short enough for BinaryRecords' 16-bit lengths.
type Pixels = [[u8; 60_000]; 40];

fn rows() -> Vec<Vec<u8>> {
    (1..=40).map(|row| [row, row + 100].repeat(30_000)).collect()
}

#[track_caller]
fn check_pixels(pixels: &Pixels) {
    assert!(rows().iter().eq(pixels));
}

#[derive(Polywire)]
#[schema(7001)]
struct Image {
    #[field(0)]
    name: String,
    #[field(1)]
    pixels: Pixels,
    #[field(2, default = 72)]
    dpi: u16,
    #[field(skip, default = 5)]
    cached: u8,
}

/// An earlier `Image`, with the same bytes for its pixels and no `dpi`.
#[derive(Polywire)]
struct OldImage {
    #[field(0)]
    name: String,
    #[field(1)]
    pixels: Box<Pixels>,
}

fn old_image() -> OldImage {
    OldImage { name: "cat".into(), pixels: reread(&Orleans::default(), &rows()) }
}

#[track_caller]
fn check_image(image: &Image) {
    assert_eq!((&*image.name, image.dpi, image.cached), ("cat", 72, 5));
    check_pixels(&image.pixels);
}

#[test]
fn an_array_of_eight_megabytes_round_trips() {
    fn check(format: impl Format) {
        let array: Box<[u16; 4_000_000]> = Vec::from_iter((0..4_000_000).map(|index| index as u16)).try_into().unwrap();
        match format.encode(&array) {
            Ok(bytes) => assert!(format.decode::<Box<[u16; 4_000_000]>>(&bytes).unwrap() == array),
            Err(error) => assert!(error.to_string().contains("BinaryRecords format cannot hold"), "{error}"),
        }
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}

trait Asset: polywire::Dynamic {
    fn image(&self) -> &Image;
}
polywire::dynamic!(dyn Asset);

impl Asset for Image {
    fn image(&self) -> &Image {
        self
    }
}

#[derive(Polywire)]
#[schema(transparent)]
struct Frame(Pixels);

#[derive(Polywire)]
struct Holders {
    #[field(0)]
    boxed: Option<Box<Image>>,
    #[field(1)]
    counted: Rc<Image>,
    #[field(2)]
    weak: Weak<Image>,
    #[field(3)]
    atomic: Arc<Frame>,
    #[field(4)]
    listed: Vec<Image>,
    #[field(5)]
    mapped: BTreeMap<u8, Box<(u8, Pixels)>>,
    #[field(6)]
    open: Box<dyn Asset>,
}

#[test]
fn a_large_struct_round_trips_under_every_holder() {
    fn check(format: impl Format) {
        let mut registry = Registry::new();
        polywire::register!(registry, dyn Asset: Image).unwrap();
        let format = format.with_registry(registry);
        // Reading these from other types takes Packed's resolving reader.
        let old = old_image();
        let counted: Rc<Image> = reread(&format, &old);
        let holders = Holders {
            boxed: Some(reread(&format, &old)),
            weak: Rc::downgrade(&counted),
            counted,
            atomic: reread(&format, &old.pixels),
            listed: reread(&format, &vec![&old, &old]),
            mapped: BTreeMap::from([(1, reread(&format, &(9_u8, &old.pixels)))]),
            open: reread::<Box<Image>>(&format, &old),
        };

        let bytes = format.encode(&holders).unwrap();
        let back: Holders = format.decode(&bytes).unwrap();
        [&*back.boxed.unwrap(), &back.counted, &back.listed[0], &back.listed[1], back.open.image()]
            .into_iter()
            .for_each(check_image);
        check_pixels(&back.atomic.0);
        check_pixels(&back.mapped[&1].1);
        assert_eq!(back.mapped[&1].0, 9);
        let has_references = bytes.len() < 8 * size_of::<Pixels>();
        assert_eq!(back.weak.ptr_eq(&Rc::downgrade(&back.counted)), has_references);
        assert!(format.decode::<Holders>(&bytes[..bytes.len() - 100]).is_err());
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}

#[derive(Polywire)]
struct Named {
    #[field(0)]
    name: String,
}

#[test]
fn an_absent_array_is_made_on_the_heap() {
    fn check(format: impl Format) {
        let image: Box<Image> = reread(&format, &Named { name: "blank".into() });
        assert!(image.name == "blank" && image.pixels.iter().all(|row| *row == [0; 60_000]));
    }
    on_usual_thread(|| {
        in_every_format!(check);
    });
}

#[test]
fn a_reference_is_copied_into_a_large_field() {
    fn check(format: impl Format) {
        let shared = Rc::new(old_image());
        let copies: Vec<Image> = reread(&format, &vec![Some(shared.clone()), Some(shared)]);
        assert_eq!(copies.iter().map(check_image).count(), 2);
    }
    on_usual_thread(|| {
        check(Orleans::default());
        check(Packed::default());
    });
}

#[test]
#[cfg(debug_assertions)]
fn a_large_root_takes_few_copies_of_itself() {
    let bytes = polywire::to_vec(&rows()).unwrap();
    super::on_thread(8 * size_of::<Pixels>(), || {
        check_pixels(polywire::from_slice::<Pixels>(&bytes).as_ref().unwrap())
    });
}

static ALIVE: AtomicIsize = AtomicIsize::new(0);

struct Counted;

impl Default for Counted {
    fn default() -> Self {
        ALIVE.fetch_add(1, Relaxed);
        Self
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        ALIVE.fetch_sub(1, Relaxed);
    }
}

#[derive(Polywire)]
struct Base {
    #[field(1, required)]
    pixels: Pixels,
    #[field(skip)]
    _counted: Counted,
}

#[derive(Polywire)]
#[schema(validate = is_titled)]
struct Poster {
    #[field(base)]
    base: Base,
    #[field(0, omit_none)]
    title: Option<String>,
    #[field(unknown)]
    rest: UnknownFields,
}

fn is_titled(poster: &Poster) -> Result<(), &'static str> {
    poster.title.as_ref().map(drop).ok_or("no title")
}

#[derive(Polywire)]
struct NewPoster {
    #[field(1, omit_none)]
    pixels: Option<Vec<Vec<u8>>>,
    #[field(0, sub, omit_none)]
    title: Option<String>,
    #[field(1)]
    year: u16,
}

#[test]
fn attributes_work_as_on_a_small_struct_and_a_failure_leaks_nothing() {
    let bytes = |pixels, title: Option<&str>| {
        polywire::to_vec(&NewPoster { pixels, title: title.map(Into::into), year: 1999 }).unwrap()
    };
    let decode = |bytes: &[u8]| polywire::from_slice::<Box<Poster>>(bytes);
    on_usual_thread(|| {
        let whole = bytes(Some(rows()), Some("cat"));
        let poster = decode(&whole).unwrap();
        check_pixels(&poster.base.pixels);
        assert!(polywire::to_vec(&poster).unwrap() == whole);
        assert_eq!(ALIVE.load(Relaxed), 1);
        drop(poster);

        fails(decode(&bytes(Some(rows()), None)), InvalidValue, "no title");
        fails(decode(&bytes(None, Some("cat"))), MissingField, "Poster.pixels");
        fails(decode(&bytes(Some(rows()[1..].into()), None)), InvalidValue, "expected 40 items for an array, found 39");
        fails(decode(&bytes(Some([rows(), rows()].concat()), None)), InvalidValue, "Poster.pixels[40]");
        fails(decode(&bytes(Some(vec![vec![1]]), None)), InvalidValue, "expected 60000 items for an array, found 1");
        fails(decode(&whole[..whole.len() - 1]), UnexpectedEnd, "");
        assert_eq!(ALIVE.load(Relaxed), 0);
    });
}

#[test]
fn the_memory_limit_counts_a_large_value_once() {
    let bytes = polywire::to_vec(&vec![old_image()]).unwrap();
    let decode = |memory| {
        let limits = Limits::default().with_memory(memory).with_memory_per_input_byte(0);
        Orleans::default().with_limits(limits).decode::<Vec<Image>>(&bytes)
    };
    on_usual_thread(|| {
        // An array's items are charged one byte each, for the time that they take.
        check_image(&decode(2 * size_of::<Image>() + 100).unwrap()[0]);
        fails(decode(size_of::<Image>() - 1), LimitExceeded, "with_memory");
    });
}

#[test]
fn a_claimed_count_of_large_items_is_not_reserved_even_with_no_memory_limit() {
    // Reserving room for these would ask for two terabytes.
    let bytes = polywire::to_vec(&vec![1_u32; 1_000_000]).unwrap();
    let format = Orleans::default().with_limits(Limits::default().with_memory(usize::MAX));
    on_usual_thread(|| fails(format.decode::<Vec<Image>>(&bytes), polywire::ErrorKind::TypeMismatch, "Vec[0]"));
}

#[test]
fn a_schema_lock_looks_for_the_empty_value_on_the_heap() {
    on_usual_thread(|| {
        assert!(polywire::__private::has_empty::<Image>() && !polywire::__private::has_empty::<Poster>())
    });
}
