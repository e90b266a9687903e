//! Where the stack stands.

/// The stack pointer. A local's address would do, were it not that AddressSanitizer moves
/// locals to the heap.
#[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn position() -> usize {
    let position: usize;
    // SAFETY: the instruction copies the stack pointer into an output register and touches
    // neither memory nor flags.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov {}, rsp", out(reg) position, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov {}, sp", out(reg) position, options(nomem, nostack, preserves_flags));
    }
    position
}

#[cfg(all(not(any(target_arch = "x86_64", target_arch = "aarch64")), not(miri)))]
#[inline(always)]
pub(super) fn position() -> usize {
    let local = 0_u8;
    core::ptr::from_ref(core::hint::black_box(&local)).addr()
}

/// Miri gives locals unrelated addresses, so there the limit is off.
#[cfg(miri)]
pub(super) fn position() -> usize {
    0
}
