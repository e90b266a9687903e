//! The derive macro of Polywire. Depend on `polywire` instead.
