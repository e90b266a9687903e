//! Reads the stack pointer.

/// The address of a local. `black_box` also keeps AddressSanitizer from moving it to the heap.
/// Miri gives locals unrelated addresses, so there the limit is off.
#[inline(always)]
pub(super) fn position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    if cfg!(miri) { 0 } else { core::ptr::from_ref(core::hint::black_box(&local)).addr() }
}

/// The lowest address of the stack, if it is known.
pub(super) fn end() -> Option<usize> {
    #[cfg(all(feature = "std", not(miri)))]
    return super::thread_stack::end(position());
    #[cfg(not(all(feature = "std", not(miri))))]
    None
}
