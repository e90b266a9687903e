//! The runtime of Polywire. Depend on `polywire` instead.
