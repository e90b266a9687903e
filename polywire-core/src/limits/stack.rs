//! Reads the stack pointer.

/// The address of a local. Miri gives locals unrelated addresses, so there the limit is off.
#[inline(always)]
#[allow(unsafe_code)]
pub(super) fn position() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    // AddressSanitizer moves locals to the heap, except in a function with inline assembly. `black_box` is that
    // only in an optimised build.
    #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
    // SAFETY: it does nothing.
    unsafe {
        core::arch::asm!("", options(nomem, nostack, preserves_flags))
    };
    if cfg!(miri) { 0 } else { core::ptr::from_ref(core::hint::black_box(&local)).addr() }
}

/// The lowest address of the stack, if it is known.
pub(super) fn end() -> Option<usize> {
    #[cfg(all(feature = "std", not(miri)))]
    return super::thread_stack::end(position());
    #[cfg(not(all(feature = "std", not(miri))))]
    None
}
