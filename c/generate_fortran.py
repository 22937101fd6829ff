"""Writes the Fortran module include/gpsf.f90 from the C header include/gpsf.h."""

import argparse
import re
import sys
import textwrap
from pathlib import Path

INCLUDE = Path(__file__).resolve().parent / "include"
NUMBERS = {"int": "integer(c_int)", "size_t": "integer(c_size_t)", "float": "real(c_float)", "double": "real(c_double)"}
# The name of an output array ends in "s", or is one of these.
OTHER_ARRAYS = {"matrix", "widened"}
STRING = "character(kind=c_char), intent(in) :: {}(*)"

MODULE = """\
! This file is generated from gpsf.h by c/generate_fortran.py. Do not edit it.
!
! The C library of gpsf, for Fortran 2008. Compile this file with your program, and link with -lgpsf.
!
! The calls are those of gpsf.h, whose first comment gives the rules for errors, handles and threads. Handles are
! type(c_ptr), and c_null_ptr stands for the built-in table. Paths and messages are Fortran strings. Counts are
! integer(c_size_t). Pass bytes with c_loc.
!
! The comments below come from gpsf.h, so NULL means c_null_ptr, and an index in square brackets counts from 0.
! In Fortran, the rows of a family are an array (count, functions), and those of a stencil (stride, count). Points are
! an array (D, count), and the whole function at them (harmonics, count). The matrix of a span is an array
! (functions, count). A gradient adds a first axis of D. Use c_f_pointer to see the arrays of gpsf_pieces, which have
! the shapes (count + 1) and (terms, count).
module gpsf
    use, intrinsic :: iso_c_binding
    implicit none
    private

{definitions}

{public}

    interface
{interfaces}

        pure integer(c_size_t) function strlen(string) bind(c)
            import
            type(c_ptr), value :: string
        end function
    end interface

contains

    ! A returned string has an explicit length. For a deferred one, gfortran keeps one variable that all threads share.

{wrappers}

    subroutine copy_string(address, text)
        type(c_ptr), intent(in) :: address
        character(len=*), intent(out) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        call c_f_pointer(address, letters, [len(text)])
        do i = 1, len(text)
            text(i:i) = letters(i)
        end do
    end subroutine

end module
"""


def declarations(header: str) -> list[tuple[str, str]]:
    """Splits the header into pairs of a doc comment and a declaration, the latter on one line."""
    header = re.sub(r"/\*(?!\*).*?\*/|#ifdef __cplusplus.*?#endif[^\n]*", "", header, flags=re.DOTALL)
    header = re.sub(r"^#(ifndef GPSF_H|define GPSF_H|include <stddef.h>|endif) *$", "", header, flags=re.MULTILINE)
    # The comments on the members of a struct are indented, and stay in the header.
    header = re.sub(r"^ +/\*\*.*?\*/", "", header, flags=re.DOTALL | re.MULTILINE)
    # A declaration is a directive, or runs to a semicolon outside braces. Any other text is kept, to be refused later.
    pairs = re.findall(r"\s*(?:/\*\*(.*?)\*/\s*)?(#[^\n]*|[^{;]*(?:\{.*?\}[^;]*)?;|\S+)", header, flags=re.DOTALL)
    return [(re.sub(r"(?m)^ \* ?", "", doc).strip(), " ".join(code.split())) for doc, code in pairs]


def variable(code: str) -> tuple[bool, str, str, str]:
    """Splits a parameter or a member into whether it is const, its base type, its stars and its name."""
    if not (found := re.fullmatch(r"(const )?(?:struct )?(\w+) (\**)([A-Za-z]\w*)", code.strip())):
        raise ValueError(f"cannot parse `{code.strip()}`")
    return bool(found[1]), found[2], found[3], found[4]


def member(code: str) -> str:
    _, base, stars, name = variable(code)
    if not stars and base not in NUMBERS:
        raise ValueError(f"no rule gives the Fortran type of `{name}`")
    return f"{'type(c_ptr)' if stars else NUMBERS[base]} :: {name}"


def dummy_argument(code: str, has_length: bool, structs: dict[str, bool]) -> str:
    """Declares a parameter in Fortran. `structs` says for each struct whether it is opaque, and so is a handle."""
    is_const, base, stars, name = variable(code)
    # An output buffer is inout, because a call that fails leaves it untouched.
    intent = "in" if is_const else "inout"
    match stars:
        case "" if base in NUMBERS:
            return f"{NUMBERS[base]}, value :: {name}"
        case "*" if base == "void" or structs.get(base):
            return f"type(c_ptr), value :: {name}"
        case "**" if structs.get(base) and not is_const:
            return f"type(c_ptr), intent(out) :: {name}"
        case "*" if base in structs and not has_length:
            return f"type({base}), intent({intent}) :: {name}"
        case "*" if base == "char" and is_const:
            return STRING.format(name)
        case "*" if base in NUMBERS:
            # C does not tell an array from one result, so the name must agree with whether the call takes a length.
            # A size_t is exempt, because one count may have a plural name, or stand beside a capacity.
            seems_array = is_const or name.endswith("s") or name in OTHER_ARRAYS
            if seems_array and has_length:
                return f"{NUMBERS[base]}, intent({intent}) :: {name}(*)"
            if not is_const and (base == "size_t" or not (seems_array or has_length)):
                return f"{NUMBERS[base]}, intent(out) :: {name}"
            raise ValueError(f"cannot tell whether `{name}` is an array or one number; see OTHER_ARRAYS")
    raise ValueError(f"no rule gives the Fortran type of `{name}`")


def block(doc: str, first: str, body: list[str] | None = None, end: str = "function") -> str:
    """Lays out a comment and a statement, with a body if there is one, within Fortran's 132 columns."""
    comment = "\n!\n".join(
        textwrap.fill(part, 112, initial_indent="! ", subsequent_indent="! ") for part in doc.split("\n\n")
    )
    lines = [" &\n        ".join(textwrap.wrap(first, 110))]
    if body:
        lines += ["    " + " &\n            ".join(textwrap.wrap(line, 106)) for line in body] + [f"end {end}"]
    return "\n".join([comment, *lines]).lstrip()


def function(doc: str, name: str, parameters: list[str], structs: dict[str, bool]) -> tuple[str, str]:
    """Gives the interface of a call that returns a status, and its wrapper if it takes a string."""
    has_length = any(variable(code)[1:3] == ("size_t", "") for code in parameters)
    dummies = {variable(code)[3]: dummy_argument(code, has_length, structs) for code in parameters}
    strings = [key for key, line in dummies.items() if line == STRING.format(key)]
    first, body = f"integer(c_int) function {{}}({', '.join(dummies)})", ["import", *dummies.values()]
    if not strings:
        return block(doc, f"{first.format(name)} bind(c)", body), ""
    inner = name.replace("gpsf_", "c_", 1)
    outer = [f"character(len=*), intent(in) :: {key}" if key in strings else line for key, line in dummies.items()]
    passed = ", ".join(f"trim({key}) // c_null_char" if key in strings else key for key in dummies)
    interface = block("", f"{first.format(inner)} bind(c, name='{name}')", body)
    return interface, block(doc, first.format(name), [*outer, f"{name} = {inner}({passed})"])


def string_function(doc: str, name: str) -> tuple[str, str]:
    """Gives the interface and the wrapper of a call that returns a string. Only a pure call may give a length."""
    inner = name.replace("gpsf_", "c_", 1)
    interface = block("", f"pure type(c_ptr) function {inner}() bind(c, name='{name}')", ["import"])
    body = [f"character(len=strlen({inner}())) :: text", f"call copy_string({inner}(), text)"]
    return interface, block(doc, f"function {name}() result(text)", body)


def module(header: str) -> str:
    definitions: list[str] = []
    structs: dict[str, bool] = {}
    calls: dict[str, tuple[str, str]] = {}
    for doc, code in declarations(header):
        try:
            if found := re.fullmatch(r"#define (GPSF_\w+) (-?(?:0|[1-9]\d*))", code):
                definitions.append(block(doc, f"integer(c_int), parameter, public :: {found[1]} = {found[2]}"))
            elif found := re.fullmatch(r"typedef struct (gpsf_\w+) (?:\{(.*); \} )?\1;", code):
                structs[found[1]] = not found[2]
                if found[2]:
                    members = [member(part) for part in found[2].split(";")]
                    definitions.append(block(doc, f"type, bind(c), public :: {found[1]}", members, end="type"))
            elif found := re.fullmatch(r"int (gpsf_\w+)\((.*)\);", code):
                calls[found[1]] = function(doc, found[1], [] if found[2] == "void" else found[2].split(","), structs)
            elif found := re.fullmatch(r"const char \*(gpsf_\w+)\(void\);", code):
                calls[found[1]] = string_function(doc, found[1])
            else:
                raise ValueError("no rule matches this kind of declaration")
        except ValueError as error:
            sys.exit(f"c/generate_fortran.py cannot translate this declaration of gpsf.h: {error}\n    {code}")
    return MODULE.format(
        definitions=textwrap.indent("\n\n".join(definitions), " " * 4),
        public="\n".join(f"    public :: {line.rstrip(',')}" for line in textwrap.wrap(", ".join(calls), 106)),
        interfaces=textwrap.indent("\n\n".join(interface for interface, _ in calls.values()), " " * 8),
        wrappers=textwrap.indent("\n\n".join(wrapper for _, wrapper in calls.values() if wrapper), " " * 4),
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if the module is not current")
    only_check = parser.parse_args().check
    fresh, path = module((INCLUDE / "gpsf.h").read_text("utf-8")), INCLUDE / "gpsf.f90"
    if not only_check:
        path.write_text(fresh, "utf-8", newline="\n")
    elif not path.exists() or path.read_text("utf-8") != fresh:
        sys.exit("c/include/gpsf.f90 is not current. To regenerate it, run `python3 c/generate_fortran.py`.")
