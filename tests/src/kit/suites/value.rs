//! `Value`: any message, read without its type and written back.

use std::collections::BTreeMap;

use polywire::{Format, Typed, Value};

use crate::{
    kit::{
        Run,
        run::{keep, reread, reread_text, text},
        sample::{Holder, check_damage, check_outputs, erase},
        samples::{catalogue, types::*},
    },
    to_hex,
};

crate::polywire_types! {
    #[schema(polymorphic)] enum Round { Circle(Circle), Rest(Value) }
    #[schema(polymorphic)] enum Unlisted { Rest(Value) }
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    for sample in catalogue() {
        if !sample.is_written(&run.format) {
            continue;
        }
        run.holds(&format!("sample/{}", sample.name), &|format| {
            sample.each(&|value| {
                let bytes = value.encode(format)?;
                assert_eq!(to_hex(&format.encode(&format.decode::<Value>(&bytes)?)?), to_hex(&bytes));
                let holder: Holder<Value> = format.decode(&value.encode_as_field(format)?)?;
                assert_eq!(value.decode_as_field(format, keep(format.encode(&holder)?))?, text(value.value()));
                Ok(())
            })
        });
    }

    let point = Point { x: 1, y: 2 };
    run.gives("to_and_from", &text(&point), &|format| {
        Ok(text(&format.from_value::<Point>(&format.to_value(&point)?)?))
    });
    run.holds("null", &|format| {
        assert!(reread::<Holder<Value>>(format, &Holder::new(Value::NULL))?.value.is_null());
        Ok(())
    });
    run.gives("moved", &text(&[Figure::Circle(Circle { radius: 2 }), Figure::Square(Square { side: 3 })]), &|format| {
        let values = vec![format.to_value(&Circle { radius: 2 })?, format.to_value(&Square { side: 3 })?];
        reread_text::<Vec<Figure>>(format, &values)
    });
    as_a_case(run);
    run.holds("list_and_dictionary_of_objects", &|format| {
        let objects = vec![format.to_value(&-3)?, format.to_value("text")?, format.to_value(&point)?, Value::NULL];
        let bag: BTreeMap<String, Value> =
            ["a", "b", "c", "d"].map(String::from).into_iter().zip(objects.clone()).collect();
        let bytes = format.encode(&(objects, bag))?;
        let back: (Vec<Value>, BTreeMap<String, Value>) = format.decode(&bytes)?;
        assert_eq!(to_hex(&format.encode(&back)?), to_hex(&bytes));
        for objects in [back.0, back.1.into_values().collect()] {
            assert_eq!(format.from_value::<i32>(&objects[0])?, -3);
            assert_eq!(format.from_value::<String>(&objects[1])?, "text");
            assert_eq!(text(&format.from_value::<Point>(&objects[2])?), text(&point));
            assert!(objects[3].is_null());
        }
        Ok(())
    });
    run.holds("outputs_and_damage", &|format| {
        let tree = Tree { value: 1, left: None, others: vec![Tree { value: 2, left: None, others: Vec::new() }] };
        let value: Value = reread(format, &tree)?;
        assert!(!value.tree()?.children.is_empty());
        let bytes = keep(check_outputs(&*erase(value), format)?);
        check_damage(format, bytes, &|format, bytes| {
            drop(format.inspect(bytes));
            format.decode::<Value>(bytes).map(|value| text(&(format.encode(&value), value)))
        });
        Ok(())
    });
}

fn as_a_case<F: Format>(run: &mut Run<F>) {
    let figures = vec![Figure::Square(Square { side: 3 }), Figure::Circle(Circle { radius: 2 })];
    run.gives("case/keeps_the_type", &text(&figures), &|format| {
        let once: Vec<Unlisted> = reread(format, &reread::<Vec<Round>>(format, &figures)?)?;
        let twice: Vec<Unlisted> = reread(format, &reread::<Vec<Round>>(format, &once)?)?;
        assert_eq!(to_hex(&format.encode(&twice)?), to_hex(&format.encode(&once)?));
        reread_text::<Vec<Figure>>(format, &twice)
    });
    run.gives("case/looked_into", &text(&Square { side: 3 }), &|format| {
        let Round::Rest(value) = reread(format, &figures[0])? else { panic!("a square is no circle") };
        assert_eq!(value.tree()?.type_name.as_deref(), Some("square"));
        Ok(text(&format.from_value::<Square>(&value)?))
    });
    run.gives("case/without_a_type", &text(&Point { x: 1, y: 2 }), &|format| {
        let Round::Rest(value) = reread(format, &Point { x: 1, y: 2 })? else { panic!("a point is no circle") };
        let Unlisted::Rest(value) = reread(format, &Round::Rest(value))?;
        Ok(text(&format.from_value::<Point>(&value)?))
    });
    run.gives("typed/keeps_the_type", &text(&figures[0]), &|format| {
        reread_text::<Figure>(format, &reread::<Typed<Value>>(format, &Typed(Square { side: 3 }))?)
    });
}
