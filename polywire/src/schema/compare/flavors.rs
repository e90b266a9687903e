//! Built-in types that are written alike.

use polywire_core::__private::schema::Flavor;

use super::{Comparison, Direction, Location, NEW_ID, Pair, READERS_FIRST, type_change, version::Type};

impl Comparison<'_> {
    pub(super) fn flavors(&mut self, location: Location<'_>, types: Pair<Type<'_>>) {
        // Packed resolves a varint against a fixed width in both directions, and no other format has varints.
        let flavors =
            types.map(|side| side.core().flavor).map(|own| if own == Flavor::Varint { Flavor::None } else { own });
        if flavors.old == flavors.new {
            return;
        }
        let change = type_change(types);
        let direction = if flavors.old == Flavor::None { Direction::Backward } else { Direction::Forward };
        let outcome = match flavors.roles(direction) {
            (Flavor::None, Flavor::Bf16) => "a value that does not fit bf16 is rounded",
            (Flavor::None, Flavor::Duration) => "a negative span is refused with `Overflow`",
            (Flavor::None, Flavor::CasperUint) => {
                return self.breaks(
                    location,
                    Direction::Both,
                    format_args!("{change}; a number is no sequence"),
                    NEW_ID,
                );
            }
            (Flavor::None, _) => {
                let fix = "make sure that the tuple means the same bounds";
                return self.risks(
                    location,
                    Direction::Both,
                    format_args!("{change}, which may change its meaning"),
                    fix,
                );
            }
            _ => {
                return self.breaks(
                    location,
                    Direction::Both,
                    format_args!("{change}, which covers other values"),
                    NEW_ID,
                );
            }
        };
        let fix = direction.choose("keep the type, unless every stored value fits", READERS_FIRST);
        self.risks(location, direction, format_args!("{change}; {outcome}"), fix);
    }
}
