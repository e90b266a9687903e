/// Calls a generic function from a branch that runs only if a constant condition holds.
///
/// The compiler walks all that a dead branch would instantiate, in search of constants that fail. It does not
/// look behind a function pointer that was never made.
macro_rules! only_if {
    ($condition:expr, $function:expr $(, $argument:expr)*) => {
        match const { if $condition { Some($function as fn($(only_if!(@any $argument)),*) -> _) } else { None } } {
            Some(function) => function($($argument),*),
            None => $crate::codec::ruled_out(),
        }
    };
    (@any $argument:expr) => { _ };
}
pub(crate) use only_if;

#[cold]
pub(crate) fn ruled_out() -> ! {
    unreachable!("a constant rules this branch out")
}
