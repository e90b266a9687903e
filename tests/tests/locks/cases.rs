//! The cases of polymorphic enums, and the tags that they answer to.

use polywire::UnknownFields;

use crate::{common_findings, evolve, findings, lock_of, read_as, types};

types! {
    #[schema(100)] pub struct Cat(u32);
    #[schema(101)] struct Dog(u32);
    #[schema(alias = "a")] struct A(u32);
    #[schema(alias = "b")] struct B(u32);
    #[schema(alias = "a", alias = "b")] struct Ab(u32);
    #[schema(alias = "b", alias = "a")] struct Ba(u32);
    #[schema(polymorphic)] enum Open<T> { Case(T), #[schema(other)] Other(UnknownFields) }
    #[schema(polymorphic)] enum Emptied { Text(String), #[schema(other)] Other(UnknownFields) }
}

#[test]
fn a_case_keeps_its_tag_even_where_other_would_take_it() {
    assert_eq!(common_findings::<Open<Cat>, Open<Dog>>(), ["Breaking Both Dog", "Breaking Both Open<Dog>::Case"]);
    assert!(matches!(read_as::<Open<Dog>>(&Open::Case(Cat(9))), Ok(Open::Other(_))));
    assert_eq!(common_findings::<Open<A>, Open<B>>(), ["Breaking Both B", "Breaking Both Open<B>::Case"]);
    assert_eq!(common_findings::<Open<u32>, Open<u64>>()[0], "Breaking Both Open<u64>::Case");
    assert!(common_findings::<Open<Vec<u32>>, Open<Box<[u32]>>>()[0].starts_with("Breaking Both Open<"));
    assert_eq!(common_findings::<Open<Cat>, Emptied>(), [""; 0]);
}

#[test]
fn two_cases_cannot_swap_their_tags() {
    types! {
        #[schema(polymorphic)] enum Before { Cat(Cat), Dog(Dog) }
        #[schema(polymorphic)] enum After { Cat(Dog), Dog(Cat) }
    }
    let findings = common_findings::<Before, After>();
    assert_eq!(findings[..2], ["Breaking Both After::Cat", "Breaking Both After::Dog"]);
    assert_eq!(read_as::<After>(&Before::Cat(Cat(9))).unwrap(), After::Dog(Cat(9)));
}

#[test]
fn a_type_argument_answers_to_each_of_its_aliases() {
    types! { #[schema(alias = "b", alias = "a")] struct Signed(i32); }
    assert_eq!(common_findings::<Open<Vec<Ab>>, Open<Vec<Ba>>>(), [""; 0]);
    assert_eq!(read_as::<Open<Vec<Ba>>>(&Open::Case(vec![Ab(1)])).unwrap(), Open::Case(vec![Ba(1)]));
    assert_eq!(common_findings::<Open<Vec<Ab>>, Open<Vec<Signed>>>(), ["Breaking Both Signed.0"]);
}

#[test]
fn a_retired_case_retires_every_alias() {
    types! {
        #[schema(5, alias = "a", alias = "b")] struct Numbered(u32);
        #[schema(6, alias = "b")] struct Usurper(u32);
        #[schema(polymorphic)] enum Later<T> { Fresh(T), #[schema(other)] Other(UnknownFields) }
    }
    let (_, lock) = evolve::<Emptied>(&lock_of::<Open<Numbered>>());
    assert_eq!(evolve::<Emptied>(&lock).1, lock);
    assert_eq!(findings::<Later<A>>(&lock), ["Breaking Both Later<A>::Fresh"]);
    assert_eq!(findings::<Later<B>>(&lock), ["Breaking Both Later<B>::Fresh"]);
    assert_eq!(findings::<Later<Usurper>>(&lock_of::<Open<Numbered>>()), ["Breaking Both Later<Usurper>::Fresh"]);

    // A case may take back an alias of its own.
    let (_, lock) = evolve::<Open<A>>(&lock_of::<Open<Ab>>());
    assert!(lock.contains("retired case Case name=\"b\"\n"), "{lock}");
    assert_eq!(findings::<Open<Ab>>(&lock), [""; 0]);
}

#[test]
fn a_retired_default_stays_retired() {
    types! {
        #[schema(polymorphic)] enum Cats { #[schema(default)] Cat(Cat), Text(String), #[schema(other)] Other(UnknownFields) }
        #[schema(polymorphic)] enum Dogs { #[schema(default)] Dog(Dog), Text(String), #[schema(other)] Other(UnknownFields) }
    }
    let (_, lock) = evolve::<Emptied>(&lock_of::<Cats>());
    assert_eq!(findings::<Dogs>(&lock), ["Breaking Both Dogs::Dog"]);
    assert_eq!(read_as::<Dogs>(&Cats::Cat(Cat(9))).unwrap(), Dogs::Dog(Dog(9)));
}

#[test]
fn the_order_of_cases_matters_only_where_it_decides_the_reader() {
    mod other {
        crate::types! {
            #[schema(102)] pub struct Cat(u32);
            #[schema(polymorphic)] pub enum Pets { Theirs(Cat), Ours(super::Cat) }
        }
    }
    types! {
        #[schema(polymorphic)] enum Pets { Ours(Cat), Theirs(other::Cat) }
        #[schema(polymorphic)] enum Before { B(B), A(Ab) }
        #[schema(polymorphic)] enum After { A(Ab), B(B) }
    }
    assert_eq!(lock_of::<Pets>(), lock_of::<other::Pets>());
    assert_eq!(findings::<Before>(&lock_of::<Before>()), [""; 0]);
    assert_eq!(findings::<After>(&lock_of::<After>()), [""; 0]);
    assert!(findings::<After>(&lock_of::<Before>()).contains(&"Breaking Both After::B".into()));
    assert_eq!(read_as::<After>(&Before::B(B(1))).unwrap(), After::A(Ab(1)));
}

#[test]
fn cases_that_share_an_alias_or_cannot_be_written_pass_against_their_own_lock() {
    types! {
        #[schema(alias = "a", alias = "old")] struct Left;
        #[schema(alias = "b", alias = "old")] struct Right;
        #[schema(polymorphic)] enum Split { Right(Right), Left(Left) }
        #[schema(polymorphic)] enum Shadowed { First(Ab), Second(Right) }

        struct Nameless;
        #[schema(alias = "box`1")] struct Boxed<T>(T);
        #[schema(polymorphic)] enum Unnamed { Boxed(Boxed<Nameless>), Cat(Cat) }
    }
    let lock = lock_of::<(Split, Shadowed, Unnamed)>();
    let (report, rewritten) = evolve::<(Split, Shadowed, Unnamed)>(&lock);
    assert!(report.findings.is_empty() && rewritten == lock, "{report}");
}

#[test]
fn a_value_case_takes_the_cases_that_come_and_go() {
    types! {
        #[schema(polymorphic)] enum Both { Cat(Cat), Dog(Dog), Any(polywire::Value) }
        #[schema(polymorphic)] enum One { Cat(Cat), Any(polywire::Value) }
        #[schema(polymorphic)] enum Closed { Cat(Cat) }
    }
    assert_eq!(findings::<One>(&lock_of::<Both>()), ["Risk Both One::Dog Calltable+BinaryRecords"]);
    assert_eq!(common_findings::<One, Both>(), [""; 0]);
    assert!(matches!(read_as::<One>(&Both::Dog(Dog(9))), Ok(One::Any(_))));
    assert_eq!(common_findings::<One, Closed>(), ["Breaking Backward Closed::Any"]);
}
