//! An old program reads new data, edits it and writes it back, and nothing is lost.

use std::rc::Rc;

use polywire::{ErrorKind::Unsupported, Format, Result, UnknownFields, format::Orleans};

use super::shared::{SHARED, sharing};
use crate::kit::{
    Run,
    run::{keep, reread, reread_text, text},
    sample::{Holder, check_damage, check_outputs, erase},
    samples::{catalogue, types::*},
};

crate::polywire_types! {
    struct Around { #[field(0)] before: u8, #[field(2)] after: u8, #[field(unknown)] rest: UnknownFields }

    struct OldBase { #[field(0)] id: u32 }
    struct OldSub { #[field(base)] base: OldBase, #[field(unknown)] rest: UnknownFields }
    struct KeepingBase { #[field(0)] id: u32, #[field(unknown)] rest: UnknownFields }
    struct KeepingSub { #[field(base)] base: KeepingBase, #[field(unknown)] rest: UnknownFields }
    struct KeepingX { #[field(0)] x: i32, #[field(unknown)] rest: UnknownFields }

    enum OldStatus {
        #[schema(0)] Open,
        #[schema(1)] Shipped { #[field(1)] carrier: String, #[field(unknown)] rest: UnknownFields },
        #[schema(other)] Other(UnknownFields),
    }

    struct Graph {
        #[field(0)] list: Vec<Rc<Point>>,
        #[field(1)] hidden: Vec<Rc<Point>>,
        #[field(2)] last: Option<Rc<Point>>,
    }
    struct OldGraph {
        #[field(0)] list: Vec<Rc<Point>>,
        #[field(2)] last: Option<Rc<Point>>,
        #[field(unknown)] rest: UnknownFields,
    }
}

/// Runs the suite.
pub fn run<F: Format>(run: &mut Run<F>) {
    every_sample(run);
    fields(run);
    variants(run);
    references(run);
}

fn every_sample<F: Format>(run: &mut Run<F>) {
    for sample in catalogue() {
        if !sample.is_written(&run.format) {
            continue;
        }
        run.holds(&format!("sample/{}", sample.name), &|format| {
            sample.each(&|value| {
                let old: Around = format.decode(&value.encode_as_field(format)?)?;
                let again: Around = reread(format, &old)?;
                assert_eq!(value.decode_as_field(format, keep(format.encode(&again)?))?, text(value.value()));
                Ok(())
            })
        });
    }
}

fn fields<F: Format>(run: &mut Run<F>) {
    let middle = |id| Middle { base: Base { id, name: "kept".to_owned() }, id: 2 };
    run.gives("sections/one_keeper", &text(&middle(5)), &|format| {
        let mut old: OldSub = reread(format, &middle(1))?;
        old.base.id = 5;
        reread_text::<Middle>(format, &old)
    });
    run.gives("sections/a_keeper_each", &text(&middle(5)), &|format| {
        let mut old: KeepingSub = reread(format, &middle(1))?;
        let split = (old.base.rest.len(), old.rest.len());
        old.base.id = 5;
        let back = reread_text::<Middle>(format, &old)?;
        Ok(if split == (1, 1) || back != text(&middle(5)) { back } else { format!("whole, but kept as {split:?}") })
    });
    let point = |x, y| Point { x, y };
    run.gives("edited_list", &text(&[point(9, 0), point(3, 4), point(1, 2)]), &|format| {
        let mut old: Vec<KeepingX> = reread(format, &vec![point(1, 2), point(3, 4)])?;
        old.push(KeepingX { x: 9, rest: UnknownFields::new() });
        old.reverse();
        reread_text::<Vec<Point>>(format, &old)
    });
    run.gives("cleared", &text(&point(1, 0)), &|format| {
        let mut old: KeepingX = reread(format, &point(1, 2))?;
        old.rest.clear();
        reread_text::<Point>(format, &old)
    });
    run.holds("outputs_and_damage", &|format| {
        let bytes = keep(format.encode(&Holder::new(middle(1)))?);
        let rewritten = keep(check_outputs(&*erase(format.decode::<Around>(bytes)?), format)?);
        for bytes in [bytes, rewritten] {
            check_damage(format, bytes, &|format, bytes| {
                // Writing what was kept from damaged input may fail too, but must not panic.
                format.decode::<Around>(bytes).map(|old| text(&format.encode(&old)))
            });
        }
        Ok(())
    });
    if std::any::TypeId::of::<F>() != std::any::TypeId::of::<Orleans>() {
        run.fails("from_another_format", Unsupported, &|format| reread_text::<Point>(format, &kept_by_orleans()));
    }
}

fn kept_by_orleans() -> KeepingX {
    reread(&Orleans::default(), &Point { x: 1, y: 2 }).expect("a kept field")
}

fn variants<F: Format>(run: &mut Run<F>) {
    let shipped = |carrier: &str| Status::Shipped { carrier: carrier.to_owned(), at: Point { x: 1, y: 2 } };
    run.gives("variant/fields", &text(&shipped("post!")), &|format| {
        let mut old: OldStatus = reread(format, &shipped("post"))?;
        if let OldStatus::Shipped { carrier, .. } = &mut old {
            carrier.push('!');
        }
        reread_text::<Status>(format, &old)
    });
    for (name, id, new) in [("variant/unit", 200, Status::Other), ("variant/with_data", 2, Status::Held(5, true))] {
        let new = vec![new, Status::Open];
        run.gives(name, &text(&[&new[1], &new[0]]), &|format| {
            let mut old: Vec<OldStatus> = reread(format, &new)?;
            assert!(matches!(&old[0], OldStatus::Other(kept) if kept.variant_id() == Some(id)), "{old:?}");
            old.reverse();
            reread_text::<Vec<Status>>(format, &old)
        });
    }
}

fn references<F: Format>(run: &mut Run<F>) {
    let (a, b) = (Rc::new(Point { x: 1, y: 1 }), Rc::new(Point { x: 2, y: 2 }));
    // `hidden` refers back into `list`, `last` refers into `hidden`, and `hidden` repeats itself.
    let graph = Graph { list: vec![a.clone()], hidden: vec![a, b.clone(), b.clone()], last: Some(b) };
    let through_old = |format: &F, edit: fn(&mut OldGraph)| -> Result<Graph> {
        let mut old: OldGraph = reread(format, &graph)?;
        edit(&mut old);
        let new: Graph = reread(format, &old)?;
        assert_eq!(text(&new.hidden), text(&graph.hidden));
        Ok(new)
    };
    let add_item: fn(&mut OldGraph) = |old| old.list.insert(0, Rc::new(Point { x: 9, y: 9 }));
    run.gives("reference/unknown_to_known", SHARED, &|format| {
        through_old(format, add_item).map(|new| sharing(Rc::ptr_eq(&new.list[1], &new.hidden[0])))
    });
    run.gives("reference/known_to_unknown", SHARED, &|format| {
        let new = through_old(format, add_item)?;
        assert_eq!(text(&new.last), text(&graph.last));
        Ok(sharing(new.last.is_some_and(|last| Rc::ptr_eq(&last, &new.hidden[1]))))
    });
    run.gives("reference/unknown_to_unknown", SHARED, &|format| {
        through_old(format, add_item).map(|new| sharing(Rc::ptr_eq(&new.hidden[1], &new.hidden[2])))
    });
    run.holds("reference_to_removed_value", &|format| through_old(format, |old| old.list.clear()).map(drop));
}
