#include <fmt/format.h>

#include <string>
#include <string_view>
#include <vector>

#include "package/texts.hpp"
#include "text/wording.hpp"

namespace grdp {
namespace {

// The \& keeps a first '.' or '\'' from being a request.
std::string as_roff(std::string_view text) {
    std::string roff = "\\&";
    for (const char byte : text) {
        if (byte == '\'') {
            roff += "\\(aq";
        } else {
            roff += byte == '\\' ? "\\e" : with_backslashes({&byte, 1}, "-");
        }
    }
    return roff;
}

std::string options_as_roff(const std::vector<Option>& options) {
    std::string roff;
    for (const Option& option : options) {
        const std::string value = placeholder_of(option);
        roff += fmt::format(
            ".TP\n\\fB{}\\fR{}\n{}\n", as_roff(grd::joined(parts_of(option.name, ','), ", ")),
            value.empty() ? "" : " \\fI" + as_roff(value) + "\\fR", as_roff(option.help));
    }
    return roff;
}

}  // namespace

std::string man_page(const Outline& outline) {
    std::string page = fmt::format(R"(.TH GRDP 1 "" "grdp {}" "User Commands"
.nh
.ad l
.SH NAME
grdp \- generalised recursive descent parser and parser generator
.SH SYNOPSIS
.B grdp
.IR "COMMAND GRAMMAR " [ INPUT "...] [" OPTIONS ]
.br
.B grdp \-\-version
.SH DESCRIPTION
{}
The grammar may be ambiguous, left\-recursive or not left\-factored,
and written in BNF, EBNF, ABNF, ANTLR or Yacc notation.
Results go to standard output, and diagnostics to standard error.
.SH COMMANDS
)",
                                   GRDP_VERSION, program_summary);
    for (const auto& [description, options] : outline.subcommands) {
        page += fmt::format(".SS {}\n{}.\n{}.PP\n.nf\n", description.name,
                            as_roff(description.summary), options_as_roff(options));
        for (const std::string& example : parts_of(description.examples, '\n'))
            page += as_roff(example) + "\n";
        page += ".fi\n";
    }
    return page + fmt::format(R"(.SH OPTIONS
Every command takes these, and \fB\-\-help\fR.
{}.PP
The limits are {}.
.SH EXIT STATUS
.TP
.B 0
Yes: accepted, passed, or no difference found
.TP
.B 1
No: rejected, failed, or a conflict or difference found
.TP
.B 2
Could not run: usage, an unreadable file, a faulty grammar, a failed write
.TP
.B 3
A limit was reached
.SH ENVIRONMENT
.TP
.B NO_COLOR
Turns colour off, unless \fB\-\-color always\fR is given
.SH FILES
These lie under the prefix that grdp is installed in, such as \fI/usr\fR.
.TP
.I share/doc/grdp/README.md
The manual's first page
.TP
.I share/grdp/samples
Grammars with inputs
.SH SEE ALSO
.BR dot (1),
which grdp needs to write SVG
)",
                              options_as_roff(outline.shared),
                              as_roff(grd::listed(outline.limits, "and", outline.limits.size())));
}

}  // namespace grdp
