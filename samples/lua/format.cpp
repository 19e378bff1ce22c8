// Formats the Lua on standard input, and keeps its comments.
#include <iostream>
#include <iterator>

#include "page.hpp"

namespace {

using namespace lua_parser;

// A rule that has no function here is written as its tokens, with no space between them.
class Formatter final : public Visitor<> {
public:
    explicit Formatter(Page& page) : page_(page) {}

    void visit_token(View node) override { page_.token(node.text()); }
    void visit_chunk(ChunkView node) override { statements(node.body()); }
    void visit_block(BlockView node) override {
        const bool has_lines = !node.text().empty() || page_.is_before_comment();
        page_.indent();
        statements(node);
        has_lines ? page_.new_line() : page_.space();
        page_.outdent();
    }

    void visit_empty(EmptyView /*node*/) override { write(";"); }
    void visit_assignment(AssignmentView node) override {
        write(node.targets(), " = ", node.values());
    }
    void visit_target(TargetView node) override { write("::", node.name(), "::"); }
    void visit_goto(GotoView node) override { write("goto ", node.name()); }
    void visit_do(DoView node) override { write("do", node.body(), "end"); }
    void visit_while(WhileView node) override {
        write("while ", node.condition(), " do", node.body(), "end");
    }
    void visit_repeat(RepeatView node) override {
        write("repeat", node.body(), "until ", node.condition());
    }
    void visit_if(IfView node) override {
        auto branch = node.branches().begin();
        const char* keyword = "if ";
        for (const ExpressionView condition : node.conditions())
            write(std::exchange(keyword, "elseif "), condition, " then", *branch++);
        if (const auto otherwise = node.otherwise()) write("else", *otherwise);
        write("end");
    }
    void visit_numeric_for(NumericForView node) override {
        write("for ", node.name(), " = ", node.bounds(), " do", node.body(), "end");
    }
    void visit_generic_for(GenericForView node) override {
        write("for ", node.names(), " in ", node.values(), " do", node.body(), "end");
    }
    void visit_function(FunctionView node) override {
        write("function ");
        put(node.path(), ".");
        if (const auto method = node.method()) write(":", *method);
        write(node.body());
    }
    void visit_local_function(LocalFunctionView node) override {
        write("local ", "function ", node.name(), node.body());
    }
    void visit_local(LocalView node) override {
        const char* before = "local ";
        for (const View child : node.children()) {
            if (child.field() == Field::names) write(std::exchange(before, ", "), child);
            if (child.field() == Field::attributes) write(" <", child, ">");
        }
        if (const auto values = node.values()) write(" = ", *values);
    }

    void visit_parameters(ParametersView node) override { write(node.names()); }
    void visit_expressions(ExpressionsView node) override { write(node.items()); }
    void visit_binary(BinaryView node) override {
        write(node.left(), " ", node.op(), " ", node.right());
    }
    void visit_concatenation(ConcatenationView node) override {
        write(node.left());
        if (const auto right = node.right()) write(" .. ", *right);
    }
    void visit_power(PowerView node) override {
        write(node.left());
        if (const auto right = node.right()) write(" ^ ", *right);
    }
    void visit_prefixed(PrefixedView node) override {
        write(node.op(), node.op().kind() == Kind::token_not ? " " : "", node.right());
    }
    void visit_bare_argument(BareArgumentView node) override { write(" ", node.only()); }

    // It gets a line for each entry if the author began the first on a new line.
    void visit_table(TableView node) override {
        if (node.entries().empty()) return write("{", "}");
        const bool is_tall = node.entries()[0].begin_place().line > node.begin_place().line;
        const auto gap = [&] { is_tall ? page_.new_line() : page_.space(); };
        write("{");
        if (is_tall) page_.indent();
        for (const View child : node.children()) {
            if (child.field() == Field::entries) gap();
            if (child.field() != Field::none) visit(child);
        }
        gap();
        if (is_tall) page_.outdent();
        write("}");
    }
    void visit_keyed(KeyedView node) override { write("[", node.key(), "]", " = ", node.value()); }
    void visit_named(NamedView node) override { write(node.name(), " = ", node.value()); }

private:
    void statements(BlockView block) {
        for (const StatementView statement : block.statements()) {
            if (statement.label() != Label::empty || statement == block.statements()[0])
                page_.new_line();
            visit(statement);
        }
        if (!block.keyword()) return;
        page_.new_line();
        write("return");
        if (const auto results = block.results()) write(" ", *results);
        if (block.semicolon()) write(";");
    }

    // A part is a node, a list of nodes, or a token with the spaces that go round it.
    template <class... Parts>
    void write(const Parts&... parts) {
        (put(parts), ...);
    }
    void put(View node) { visit(node); }
    template <class Item>
    void put(Views<Item> items, std::string_view separator = ", ") {
        std::string_view before;
        for (const Item item : items) write(std::exchange(before, separator), item);
    }
    void put(std::string_view text) {
        if (text.substr(0, 1) == " ") {
            page_.space();
            text.remove_prefix(1);
        }
        if (text.empty()) return;
        page_.token(text.substr(0, text.find(' ')));
        if (text.back() == ' ') page_.space();
    }

    Page& page_;
};

}  // namespace

int main() {
    const std::string input(std::istreambuf_iterator<char>(std::cin), {});
    const Result<Tree> result = Parser().parse(input);
    if (result.error) {
        std::cerr << format_error(*result.error, input, "<stdin>");
        return 1;
    }
    try {
        Page page(result.value);
        Formatter(page).visit(result.value.view());
        std::cout << page.finish();
    } catch (const std::logic_error& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
