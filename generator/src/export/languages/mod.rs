//! Prints a program in each language. Start at `printer.rs`, which has what they share.

mod c;
mod fortran;
mod json;
mod names;
mod printer;
mod rust;

use crate::export::choices::Language;
use crate::export::forms::search::Measured;
use crate::export::head::Head;
use crate::export::languages::printer::Printer;

pub(crate) fn print(language: Language, head: &Head<'_>, measured: &Measured) -> String {
    match language {
        Language::C => Printer::<c::C>::new(head, measured).file(),
        Language::Rust => Printer::<rust::Rust>::new(head, measured).file(),
        Language::Fortran => Printer::<fortran::Fortran>::new(head, measured).file(),
        Language::Json => json::file(head, measured),
    }
}
