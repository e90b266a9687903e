//! Asks the system where the current thread's stack ends.

use core::ops::Range;

/// The lowest address of the stack that `position` is in. `None` if the system does not say, or if that is not the
/// thread's own stack, as in a coroutine.
#[cold]
pub(super) fn end(position: usize) -> Option<usize> {
    // The main thread's answer is read from a file on Linux.
    std::thread_local!(static BOUNDS: Option<Range<usize>> = bounds());
    BOUNDS.try_with(Clone::clone).ok()?.filter(|bounds| bounds.contains(&position)).map(|bounds| bounds.start)
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn bounds() -> Option<Range<usize>> {
    use core::ffi::c_int;

    /// Room for a `pthread_attr_t`, which has at most 64 bytes.
    #[repr(C, align(16))]
    struct Attributes([u8; 128]);

    unsafe extern "C" {
        safe fn pthread_self() -> usize;
        fn pthread_getattr_np(thread: usize, attributes: *mut Attributes) -> c_int;
        fn pthread_attr_getstack(attributes: *const Attributes, start: *mut usize, size: *mut usize) -> c_int;
        fn pthread_attr_destroy(attributes: *mut Attributes) -> c_int;
    }

    let (mut attributes, mut start, mut size) = (Attributes([0; 128]), 0, 0);
    // SAFETY: the thread is alive, the pointers are to locals that are large enough, and the attributes are read
    // and destroyed only once they have been initialised.
    unsafe {
        if pthread_getattr_np(pthread_self(), &mut attributes) != 0 {
            return None;
        }
        let status = pthread_attr_getstack(&attributes, &mut start, &mut size);
        pthread_attr_destroy(&mut attributes);
        (status == 0).then(|| start..start.saturating_add(size))
    }
}

#[cfg(target_os = "macos")]
#[allow(unsafe_code)]
fn bounds() -> Option<Range<usize>> {
    unsafe extern "C" {
        safe fn pthread_self() -> usize;
        fn pthread_get_stackaddr_np(thread: usize) -> usize;
        fn pthread_get_stacksize_np(thread: usize) -> usize;
    }

    // SAFETY: the thread is alive.
    let (top, size) = unsafe { (pthread_get_stackaddr_np(pthread_self()), pthread_get_stacksize_np(pthread_self())) };
    Some(top.checked_sub(size)?..top)
}

#[cfg(windows)]
#[allow(unsafe_code)]
fn bounds() -> Option<Range<usize>> {
    #[link(name = "kernel32")]
    unsafe extern "system" {
        safe fn GetCurrentThreadStackLimits(low: &mut usize, high: &mut usize);
    }

    let (mut low, mut high) = (0, 0);
    GetCurrentThreadStackLimits(&mut low, &mut high);
    Some(low..high)
}

#[cfg(not(any(target_os = "linux", target_os = "macos", windows)))]
fn bounds() -> Option<Range<usize>> {
    None
}
