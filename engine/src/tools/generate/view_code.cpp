// The views and the visitor. An accessor is a template only so that it costs the compiler nothing
// until it is used, and can name a view that comes later.
#include <fmt/core.h>

#include <cctype>

#include "text/unique_names.hpp"
#include "tools/generate/cpp_words.hpp"
#include "tools/generate/field_types.hpp"
#include "tools/generate/parts.hpp"

namespace grd {
namespace {

std::string in_camel_case(const std::string& word) {
    std::string camel = word[0] >= '0' && word[0] <= '9' ? "N" : "";
    for (std::size_t i = 0; i < word.size(); ++i) {
        if (word[i] == '_') continue;
        const bool begins = i == 0 || word[i - 1] == '_';
        camel +=
            begins ? static_cast<char>(std::toupper(static_cast<unsigned char>(word[i]))) : word[i];
    }
    return camel;
}

class ViewWriter {
public:
    ViewWriter(const CodegenPlan& plan, const Names& names, Code& code)
        : graph_(plan.graph), names_(names), code_(code), types_(find_node_types(plan)) {
        functions_.reserve("children");
        functions_.reserve("token");
        classes_.reserve("Shaped");
        std::set<std::string> of_rules;
        for (const auto& [rule, fields] : types_.rules) {
            rules_[rule] = name_for(names.stem(rule), "_rule");
            of_rules.insert(in_camel_case(names.stem(rule)));
        }
        for (const auto& [label, fields] : types_.labels) {
            const std::string word = cpp_word(graph_.label_names[index_of(label)]);
            labels_[label] =
                name_for(of_rules.contains(in_camel_case(word)) ? word + "_label" : word, "_label");
        }
    }

    void write_classes() {
        code_.line();
        code_.comment(
            "A view for each rule and each label, with an accessor for each of its fields.");
        for (const auto& [rule, name] : rules_) code_.line(fmt::format("struct {};", name.view));
        code_.line();
        if (is_shaped()) {
            code_.comment("Shaping can move a field to any node.");
            code_.open("struct ShapedView : View");
            code_.line("ShapedView(View node) : View(node) {}");
            for (std::size_t field = 1; field < graph_.field_names.size(); ++field)
                write_accessor(static_cast<FieldId>(field), {ChildType::more_children});
            code_.close(";");
            code_.line();
        }
        for (const auto& [rule, name] : rules_)
            write_class(name.view, "kind == Kind::" + names_.kind(rule), types_.rules.at(rule));
        for (const auto& [label, name] : labels_)
            write_class(name.view, "label == Label::" + names_.label(label),
                        types_.labels.at(label));
    }

    void write_visitor() {
        code_.embed("tools/generate/runtime/visitor.inc");
        code_.comment(
            "Derive from it, and `visit` calls the function for a node's label, or else for its "
            "rule. You must write one for each label. That of a rule visits the children, unless "
            "you override it.");
        code_.line("template <class Value = void>");
        code_.open("class Visitor : public detail::Visits<Value>");
        code_.label("public:");
        code_.line("using detail::Visits<Value>::Visits;");
        code_.line();
        for (const auto& [label, name] : labels_)
            code_.line(fmt::format("virtual Value {}({} node) = 0;", name.function, name.view));
        code_.line();
        for (const auto& [rule, name] : rules_) {
            code_.line(
                fmt::format("virtual Value {}({} node) {{ return this->visit_children(node); }}",
                            name.function, name.view));
        }
        code_.line();
        code_.label("private:");
        code_.open("Value dispatch(View node) final");
        code_.open("switch (node.label())");
        for (const auto& [label, name] : labels_) write_case("Label::" + names_.label(label), name);
        code_.line("default: break;");
        code_.close();
        code_.open("switch (node.kind())");
        for (const auto& [rule, name] : rules_) write_case("Kind::" + names_.kind(rule), name);
        code_.line("default: break;");
        code_.close();
        code_.line(
            "return node.is_token() ? this->visit_token(node) : this->visit_children(node);");
        code_.close();
        code_.close(";");
    }

private:
    struct ViewName {
        std::string view;
        std::string function;
    };

    [[nodiscard]] bool is_shaped() const { return graph_.tree_form != TreeForm::derivation; }

    // `suffix` tells it from the visitor's own functions.
    ViewName name_for(const std::string& word, const std::string& suffix) {
        const bool is_own = word == "children" || word == "token";
        return {classes_.like(in_camel_case(word)) + "View",
                "visit_" + functions_.like(is_own ? word + suffix : word)};
    }

    void write_case(const std::string& value, const ViewName& name) {
        code_.line(fmt::format("case {}: return {}({}{{node}});", value, name.function, name.view));
    }

    void write_accessor(FieldId field, const ChildType& type) {
        const auto rule = rules_.find(type.rule.value_or(no_id<RuleId>));
        const auto [result, maker] = type.counts >= ChildType::more_children
                                         ? std::pair("Views<T>", "Views")
                                     : type.counts == ChildType::one_child
                                         ? std::pair("T", "detail::only_child")
                                         : std::pair("std::optional<T>", "detail::optional_child");
        code_.line(fmt::format("template <class T = {}>",
                               rule == rules_.end() ? "View" : rule->second.view));
        code_.line(fmt::format("{0} {1}() const {{ return {2}<T>(*this, Field::{1}); }}", result,
                               names_.field(field), maker));
    }

    void write_class(const std::string& name, const std::string& test, const FieldTypes& fields) {
        code_.open(fmt::format("struct {} : {}", name, is_shaped() ? "ShapedView" : "View"));
        code_.line(fmt::format("static bool holds(const Node& node) {{ return node.{}; }}", test));
        for (const auto& [field, type] : fields) {
            if (!is_shaped()) write_accessor(field, type);
        }
        code_.close(";");
        code_.line();
    }

    const GrammarGraph& graph_;
    const Names& names_;
    Code& code_;
    NodeTypes types_;
    UniqueNames classes_;
    UniqueNames functions_;
    std::map<RuleId, ViewName> rules_;
    std::map<LabelId, ViewName> labels_;
};

}  // namespace

void write_views(const CodegenPlan& plan, const Names& names, Code& code) {
    ViewWriter writer(plan, names, code);
    writer.write_classes();
    writer.write_visitor();
}

}  // namespace grd
