//! An evaluator as a small program, which is both run, to measure its error, and printed in each language.

use std::ops::{Add, Div, Mul, Range, Sub};

use crate::export::choices::Precision;

/// A variable, by its position in [`Program::variables`].
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Id(pub usize);

pub(crate) struct Variable {
    pub name: &'static str,
    pub kind: Kind,
}

pub(crate) enum Kind {
    Argument,
    Real,
    Index,
    /// Of this length, and zero at first.
    Array(usize),
    /// The array that is returned.
    Output(usize),
    /// Constants.
    List(Vec<f64>),
    /// Constants, as rows of one length.
    Table(Vec<Vec<f64>>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
}

#[derive(Clone)]
pub(crate) enum Expr {
    /// Not negative.
    Real(f64),
    Nan,
    Whole(usize),
    /// A variable, with an index for each of its axes.
    Read(Id, Vec<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    Abs(Box<Expr>),
    /// Of a number that is not negative.
    Sqrt(Box<Expr>),
    /// The first with the sign of the second.
    CopySign(Box<[Expr; 2]>),
    /// The third if the first is at most the second, and else the fourth.
    IfAtMost(Box<[Expr; 4]>),
}

/// The bits of a number, shifted right and less `first`; or 0 if that is not below `len`.
pub(crate) struct Place {
    pub of: Id,
    pub shift: u32,
    pub first: u64,
    pub len: usize,
}

pub(crate) enum Statement {
    Let(Id, Expr),
    Place(Id, Place),
    /// Its target is an [`Expr::Read`].
    Set(Expr, Expr),
    For(Id, Range<usize>, Vec<Statement>),
}

pub(crate) struct Program {
    pub precision: Precision,
    /// The argument comes first.
    pub variables: Vec<Variable>,
    pub statements: Vec<Statement>,
    /// A number, or the [`Kind::Output`].
    pub result: Expr,
}

impl Program {
    pub const ARGUMENT: Id = Id(0);

    pub fn new(precision: Precision, argument: &'static str) -> Self {
        let variables = vec![Variable { name: argument, kind: Kind::Argument }];
        Self { precision, variables, statements: Vec::new(), result: Expr::Nan }
    }

    pub fn declare(&mut self, name: &'static str, kind: Kind) -> Id {
        self.variables.push(Variable { name, kind });
        Id(self.variables.len() - 1)
    }

    pub fn define(&mut self, name: &'static str, value: impl Into<Expr>) -> Id {
        let id = self.declare(name, Kind::Real);
        self.statements.push(Statement::Let(id, value.into()));
        id
    }

    pub fn set(&mut self, target: impl Into<Expr>, value: impl Into<Expr>) {
        self.statements.push(Statement::Set(target.into(), value.into()));
    }

    /// A loop over the statements that `body` adds.
    pub fn repeat(
        &mut self,
        name: &'static str,
        range: Range<usize>,
        body: impl FnOnce(&mut Self, Id),
    ) {
        let (index, start) = (self.declare(name, Kind::Index), self.statements.len());
        body(self, index);
        let body = self.statements.split_off(start);
        if !range.is_empty() {
            self.statements.push(Statement::For(index, range, body));
        }
    }

    /// The array that it returns, and its length.
    pub fn output(&self) -> Option<(Id, usize)> {
        self.variables.iter().enumerate().find_map(|(at, variable)| match variable.kind {
            Kind::Output(len) => Some((Id(at), len)),
            _ => None,
        })
    }
}

impl Statement {
    /// Whether it changes a variable that has been defined.
    pub fn sets(&self, id: Id) -> bool {
        match self {
            Self::Set(Expr::Read(target, _), _) => *target == id,
            Self::For(.., body) => body.iter().any(|statement| statement.sets(id)),
            _ => false,
        }
    }
}

impl Id {
    pub fn at(self, index: impl Into<Expr>) -> Expr {
        Expr::Read(self, vec![index.into()])
    }

    pub fn entry(self, row: impl Into<Expr>, column: impl Into<Expr>) -> Expr {
        Expr::Read(self, vec![row.into(), column.into()])
    }
}

pub(crate) fn abs(x: impl Into<Expr>) -> Expr {
    Expr::Abs(Box::new(x.into()))
}

pub(crate) fn copy_sign(size: impl Into<Expr>, sign: impl Into<Expr>) -> Expr {
    Expr::CopySign(Box::new([size.into(), sign.into()]))
}

pub(crate) fn if_at_most(
    x: impl Into<Expr>,
    limit: impl Into<Expr>,
    then: impl Into<Expr>,
    otherwise: impl Into<Expr>,
) -> Expr {
    Expr::IfAtMost(Box::new([x.into(), limit.into(), then.into(), otherwise.into()]))
}

impl From<Id> for Expr {
    fn from(id: Id) -> Self {
        Self::Read(id, Vec::new())
    }
}

impl From<f64> for Expr {
    fn from(x: f64) -> Self {
        Self::Real(x)
    }
}

impl From<usize> for Expr {
    fn from(x: usize) -> Self {
        Self::Whole(x)
    }
}

macro_rules! operator {
    ($($left:ty),+: $trait:ident, $method:ident, $operator:ident) => {$(
        impl<T: Into<Expr>> $trait<T> for $left {
            type Output = Expr;

            fn $method(self, right: T) -> Expr {
                Expr::Binary(BinaryOp::$operator, Box::new([self.into(), right.into()]))
            }
        }
    )+};
}
operator!(Id, Expr: Add, add, Add);
operator!(Id, Expr: Sub, sub, Subtract);
operator!(Id, Expr: Mul, mul, Multiply);
operator!(Id, Expr: Div, div, Divide);
