//! Runs a program, rounding as compiled code does.

use crate::export::program::{BinaryOp, Expr, Kind, Place, Program, Statement};

/// Whether a compiler turns `a * b + c` into one FMA, as most do for C and Fortran where the processor has it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Contraction {
    Fused,
    Separate,
}

pub(crate) struct Machine<'a> {
    program: &'a Program,
    contraction: Contraction,
    /// The numbers of each variable that is no table. An index is a number too.
    memory: Vec<Vec<f64>>,
}

impl<'a> Machine<'a> {
    pub fn new(program: &'a Program, contraction: Contraction) -> Self {
        let room = program.variables.iter().map(|variable| match variable.kind {
            Kind::Array(len) | Kind::Output(len) => vec![0.0; len],
            _ => vec![0.0],
        });
        Self { program, contraction, memory: room.collect() }
    }

    /// Appends what the program returns for `argument`.
    pub fn call(&mut self, argument: f64, results: &mut Vec<f64>) {
        self.memory[Program::ARGUMENT.0][0] = argument;
        self.run(&self.program.statements);
        match self.program.output() {
            Some((output, _)) => results.extend(&self.memory[output.0]),
            None => results.push(self.value(&self.program.result)),
        }
    }

    fn run(&mut self, statements: &[Statement]) {
        for statement in statements {
            match statement {
                Statement::Let(id, value) => self.memory[id.0][0] = self.value(value),
                Statement::Place(id, place) => self.memory[id.0][0] = self.place(place) as f64,
                Statement::Set(Expr::Read(id, indices), value) => {
                    let at = self.index(indices.last());
                    self.memory[id.0][at] = self.value(value);
                }
                Statement::Set(..) => unreachable!("only a variable can be set"),
                Statement::For(id, range, body) => {
                    for index in range.clone() {
                        self.memory[id.0][0] = index as f64;
                        self.run(body);
                    }
                }
            }
        }
    }

    fn place(&self, &Place { of, shift, first, len }: &Place) -> u64 {
        let x = self.memory[of.0][0];
        let bits = self.program.precision.pick(x.to_bits(), (x as f32).to_bits().into());
        Some((bits >> shift).wrapping_sub(first)).filter(|&place| place < len as u64).unwrap_or(0)
    }

    fn index(&self, index: Option<&Expr>) -> usize {
        index.map_or(0, |index| self.value(index) as usize)
    }

    fn value(&self, expr: &Expr) -> f64 {
        match expr {
            Expr::Real(x) => self.program.precision.round(*x),
            Expr::Nan => f64::NAN,
            Expr::Whole(x) => *x as f64,
            Expr::Read(id, indices) => match &self.program.variables[id.0].kind {
                Kind::List(list) => list[self.index(indices.first())],
                Kind::Table(rows) => rows[self.index(indices.first())][self.index(indices.last())],
                _ => self.memory[id.0][self.index(indices.last())],
            },
            Expr::Binary(operator, pair) => self.binary(*operator, pair),
            Expr::Abs(x) => self.value(x).abs(),
            Expr::Sqrt(x) => self.program.precision.round(self.value(x).sqrt()),
            Expr::CopySign(pair) => self.value(&pair[0]).copysign(self.value(&pair[1])),
            Expr::IfAtMost(parts) => {
                let [x, limit, then, otherwise] = &**parts;
                self.value(if self.value(x) <= self.value(limit) { then } else { otherwise })
            }
        }
    }

    fn binary(&self, operator: BinaryOp, [left, right]: &[Expr; 2]) -> f64 {
        let precision = self.program.precision;
        let sign = match operator {
            BinaryOp::Multiply => return precision.round(self.value(left) * self.value(right)),
            BinaryOp::Divide => return precision.round(self.value(left) / self.value(right)),
            BinaryOp::Add => 1.0,
            BinaryOp::Subtract => -1.0,
        };
        let fused = |sign: f64, [a, b]: &[Expr; 2], c: f64| {
            let (a, b) = (sign * self.value(a), self.value(b));
            precision.pick(libm::fma(a, b, c), libm::fmaf(a as f32, b as f32, c as f32).into())
        };
        match (self.contraction, left, right) {
            (Contraction::Fused, Expr::Binary(BinaryOp::Multiply, factors), _) => {
                fused(1.0, factors, sign * self.value(right))
            }
            (Contraction::Fused, _, Expr::Binary(BinaryOp::Multiply, factors)) => {
                fused(sign, factors, self.value(left))
            }
            _ => precision.round(self.value(left) + sign * self.value(right)),
        }
    }
}
