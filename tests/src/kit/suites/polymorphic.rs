//! `polymorphic` enums.

use std::{cell::RefCell, rc::Rc};

use polywire::{
    ErrorKind::{UnknownType, Unsupported},
    Format, Typed, UnknownFields, Value,
};

use super::shared::{SHARED, sharing};
use crate::kit::{
    Run,
    run::{reread, reread_text, text},
    samples::types::{Circle, Figure, Square},
};

crate::polywire_types! {
    #[schema(alias = "box", alias = "square")]
    struct RenamedSquare { #[field(0)] side: u64, #[field(1)] colour: String }

    #[schema(alias = "wrapper`1")]
    struct Wrapper<T> { #[field(0)] inner: T }

    struct Unnamed { #[field(0)] sides: u32 }

    #[schema(polymorphic)] enum Renamed { Square(RenamedSquare), Circle(Circle) }
    #[schema(polymorphic)] enum Round { Circle(Circle) }
    #[schema(polymorphic)] enum Angular { Square(Square) }
    #[schema(polymorphic)] enum Lenient { Circle(Circle), #[schema(other)] Other }
    #[schema(polymorphic)] enum Keeping { Circle(Circle), #[schema(other)] Other(UnknownFields) }
    #[schema(polymorphic)] enum Declared { #[schema(default)] Unnamed(Unnamed), Circle(Circle) }
    #[schema(polymorphic)] enum Generic { Number(Wrapper<i32>), Text(Wrapper<String>) }
    #[schema(polymorphic)] enum Builtin { Number(i32), Text(String) }
    #[schema(polymorphic)] enum Either<A, D> { Listed(A), #[schema(default)] Declared(D) }
    #[schema(polymorphic)] enum Pointers { Square(Rc<Square>), Circle(Circle) }
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    let (circle, square) = (|| Circle { radius: 2 }, || Square { side: 3 });
    let figures = || vec![Figure::Square(square()), Figure::Circle(circle()), Figure::Square(square())];
    run.reads("by_id", Round::Circle(circle()), Figure::Circle(circle()));
    run.reads("by_alias", Angular::Square(square()), Figure::Square(square()));
    run.reads("old_alias", Figure::Square(square()), Renamed::Square(RenamedSquare { side: 3, colour: String::new() }));
    let renamed = Renamed::Square(RenamedSquare { side: 3, colour: String::new() });
    run.refuses::<Figure>("new_alias", renamed, UnknownType);
    run.reads("typed_value", Typed(circle()), Figure::Circle(circle()));

    let declared = || vec![Declared::Unnamed(Unnamed { sides: 5 }), Declared::Circle(circle())];
    run.reads("default_case", declared(), declared());
    run.reads("plain_value_as_default_case", Unnamed { sides: 5 }, Declared::Unnamed(Unnamed { sides: 5 }));
    default_cases(run);
    null_values(run);
    let generic = || vec![Generic::Text(Wrapper { inner: "a".to_owned() }), Generic::Number(Wrapper { inner: 1 })];
    run.reads("generic_arguments", generic(), generic());
    let builtin = || vec![Builtin::Text("a".to_owned()), Builtin::Number(1)];
    run.reads("builtin_types", builtin(), builtin());

    run.fails_saying("unknown_id", UnknownType, "200", &|format| {
        reread_text::<Angular>(format, &Figure::Circle(circle()))
    });
    run.fails_saying("unknown_alias", UnknownType, "square", &|format| {
        reread_text::<Round>(format, &Figure::Square(square()))
    });
    run.reads("other_drops", figures(), vec![Lenient::Other, Lenient::Circle(circle()), Lenient::Other]);
    run.gives("other_keeps", &text(&&figures()[1..]), &|format| {
        let mut old: Vec<Keeping> = reread(format, &figures())?;
        // The item that is left may have named its type only by pointing at this one's.
        old.remove(0);
        reread_text::<Vec<Figure>>(format, &old)
    });
    run.gives("identity", SHARED, &|format| {
        let shared = Rc::new(square());
        match &reread::<Vec<Pointers>>(format, &vec![Pointers::Square(shared.clone()), Pointers::Square(shared)])?[..] {
            [Pointers::Square(a), Pointers::Square(b)] if (a.side, b.side) == (3, 3) => Ok(sharing(Rc::ptr_eq(a, b))),
            other => Ok(text(&other)),
        }
    });
}

fn default_cases<F: Format>(run: &mut Run<F>) {
    let empty = || Either::<Vec<i32>, Vec<Unnamed>>::Declared(Vec::new());
    run.reads("default_with_a_nameless_argument/root", empty(), empty());
    let wrapped = || vec![Either::<Wrapper<u8>, _>::Declared(Wrapper { inner: Unnamed { sides: 5 } })];
    run.reads("default_with_a_nameless_argument/item", wrapped(), wrapped());

    refused(run, "default_refused/type_of_another_case", &|format| format.encode(&Either::<i64, isize>::Declared(5)));
    refused(run, "default_refused/option", &|format| format.encode(&Either::<i64, Option<u8>>::Declared(None)));
    refused(run, "default_refused/typed", &|format| format.encode(&Either::<i64, _>::Declared(Typed(5_u8))));
    refused(run, "default_refused/polymorphic", &|format| {
        format.encode(&Either::<i64, _>::Declared(Builtin::Number(1)))
    });
}

/// Each of these would read back as `None`, or as absent.
fn null_values<F: Format>(run: &mut Run<F>) {
    refused(run, "null_value/some_pointer", &|format| format.encode(&Some(Rc::new(Value::NULL))));
    refused(run, "null_value/some_cell", &|format| format.encode(&Some(RefCell::new(Value::NULL))));
    refused(run, "null_value/typed", &|format| format.encode(&Typed(Value::NULL)));
    refused(run, "null_value/case", &|format| format.encode(&Either::<Value, u8>::Listed(Value::NULL)));
}

/// The type itself refuses, so the error names no format.
fn refused<F: Format>(run: &mut Run<F>, name: &str, encode: &dyn Fn(&F) -> polywire::Result<Vec<u8>>) {
    run.gives(name, &text(&Some(Unsupported)), &|format| Ok(text(&encode(format).err().map(|error| error.kind()))));
}
