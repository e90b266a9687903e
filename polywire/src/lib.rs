//! Fast binary serialization whose data survives changes to the types.
