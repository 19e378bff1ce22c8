// The playground: asks about the draft after each edit, and hands the answers to the panels.

/**
 * @typedef {object} ParseKeys
 * @property {number} notation
 * @property {TextFile[]} parts
 * @property {(Extent & {name: string})[]} rules Their definitions.
 * @property {number} tokenCount
 * @property {string} highlights
 * @property {TreeData} [tree]
 * @typedef {Reply & Findings & ParseKeys} ParseReply
 */

/** @param {string} id @param {string[]} names @param {number} chosen */
function fillMenu(id, names, chosen) {
    const menu = /** @type {HTMLSelectElement} */ (byId(id));
    if (Array.from(menu.options, ({label}) => label).join('\n') !== names.join('\n'))
        menu.replaceChildren(...names.map(name => new Option(name)));
    menu.selectedIndex = chosen;
    return menu;
}

class Playground {
    /** @param {{files: DiskFile[], samples: Sample[]}} opened */
    constructor({files, samples}) {
        this.samples = samples;
        this.documents = new Documents(files, () => this.grammarChanged());
        /** @type {Pointing} */
        const pointing = this.pointing = new Pointing(this);
        this.grammar = new Editor(
            'grammar', () => this.grammarChanged(),
            (at, isCursor) => pointing.atGrammar(at, isCursor));
        this.input = new Editor(
            'input', () => this.parse(), (at, isCursor) => pointing.atInput(at, isCursor));
        this.syntax = new SyntaxPane((id, isChosen) => pointing.atNode(id, isChosen));
        this.trace = new TracePanel(
            (extent, span) => pointing.light(extent, [span]), () => this.input.sheet.offsetOf());
        this.check = new CheckPanel(
            place => this.goTo(place), text => this.tryInput(text), remedy => this.apply(remedy));
        this.diagram = new DiagramPanel(name => this.goToRule(name));
        this.parser = new Asker('parse');
        this.explainer = new Asker('explain', 100);
        /** @type {ParseReply | undefined} Only while it is of the texts as they are. */
        this.parsed = undefined;
        this.notation = 0;
        this.seed = 0;
        /** Errors are underlined in the grammar. */
        this.showsFaults = false;
        this.connectControls();
        this.showTab('tree');
        this.showTab('diagram');
        const first = samples.find(({name}) => name.startsWith('pascal/')) ?? samples[0];
        if (first) this.documents.openSample(first);
        this.openDocuments();
    }

    /** @returns {Draft} */
    draft() {
        const {text, name} = this.documents.grammar;
        return {grammar: text, sample: name};
    }

    connectControls() {
        for (const name of ['tree', 'trace', 'diagram', 'check'])
            byId(`${name}-tab`).onclick = () => this.showTab(name);
        byId('mode').onclick = () => this.showTab('check');
        byId('sample').onclick = () => this.sample();
        byId('keep').onclick = () => this.keep();
        byId('save').onclick = () => this.save();
        byId('save').hidden = this.samples.length > 0;
        byId('line-end').onclick = () => {
            const {sheet} = this.input;
            sheet.lineEnd = sheet.lineEnd === '\n' ? '\r\n' : '\n';
            sheet.known = undefined;
            this.parse();
        };
        /** @param {string} tab @param {string} id */
        const open = (tab, id) => {
            this.showTab(tab);
            byId(id).focus();
        };
        /** @type {Record<string, (() => void) | undefined>} */
        const jumps = {
            Digit1: () => this.grammar.view.focus(),
            Digit2: () => this.input.view.focus(),
            Digit3: () => open('tree', byId('syntax').hidden ? 'explanation' : 'syntax'),
            Digit4: () => open('trace', 'tree'),
            Digit5: () => open('diagram', 'diagram-panel'),
            Digit6: () => open('check', 'check-panel'),
        };
        document.onkeydown = event => {
            const saves = (event.ctrlKey || event.metaKey) && event.key === 's';
            // On some keyboards Alt and a digit is how a bracket is typed.
            const jumping = event.altKey && !event.ctrlKey && !/^[ -/:-~]$/.test(event.key);
            const action = saves ? () => this.save() : jumping ? jumps[event.code] : undefined;
            if (action) event.preventDefault();
            action?.();
        };
    }

    /** @param {string} name */
    showTab(name) {
        for (const other of ['tree', 'trace'].includes(name) ? ['tree', 'trace'] :
                                                               ['diagram', 'check']) {
            byId(`${other}-tab`).setAttribute('aria-selected', String(other === name));
            byId(`${other}-panel`).hidden = other !== name;
            byId(`${other}-tools`)?.toggleAttribute('hidden', other !== name);
        }
        this.trace.fetchIfSeen();
        this.check.search();
    }

    openDocuments() {
        this.showGrammarFile(this.documents.grammar);
        this.input.show(this.documents.inputs[0]);
        this.grammarChanged();
    }

    /** @param {Sheet} sheet */
    showGrammarFile(sheet) {
        const isNew = sheet !== this.grammar.sheet;
        this.grammar.show(sheet, {name: 'grammar', notation: this.notation});
        if (isNew) this.showMenus();
    }

    showMenus() {
        const {documents, samples} = this;
        const {grammarFiles, inputs, unsaved} = documents;
        /** @param {Sheet} sheet */
        const titleOf = sheet => sheet.name + (unsaved.includes(sheet) ? ' •' : '');
        const grammars = samples.length > 0 ?
            fillMenu(
                'grammars', samples.map(({name}) => name),
                samples.findIndex(({name}) => name === documents.grammar.name)) :
            fillMenu(
                'grammars', grammarFiles.map(titleOf), grammarFiles.indexOf(this.grammar.sheet));
        grammars.onchange = () => {
            if (samples.length === 0)
                return this.showGrammarFile(grammarFiles[grammars.selectedIndex]);
            documents.openSample(samples[grammars.selectedIndex]);
            this.openDocuments();
        };
        const menu = fillMenu('inputs', inputs.map(titleOf), inputs.indexOf(this.input.sheet));
        menu.onchange = () => {
            this.input.show(inputs[menu.selectedIndex]);
            this.parse();
        };
        const {lineEnd} = this.input.sheet;
        byId('line-end').textContent = lineEnd.replace('\r', 'CR').replace('\n', 'LF');
        byId('save').toggleAttribute('disabled', unsaved.length === 0);
        document.title = `${documents.grammar.name} – grdp play`;
    }

    async grammarChanged() {
        this.diagram.forget();
        this.check.withdraw();
        this.parse();
        const findings = await this.check.check(this.draft());
        if (findings) this.underline(findings);
    }

    async parse() {
        const started = performance.now();
        const {sheet} = this.input;
        const draft = {...this.draft(), input: sheet.text};
        this.parsed = undefined;
        this.explainer.withdraw();
        this.trace.withdraw();
        const asked = this.parser.ask(draft);
        this.showMenus();
        byId('verdict').setAttribute('aria-busy', 'true');
        const slow = setTimeout(() => byId('summary').textContent = 'working…', 400);
        /** @type {ParseReply | undefined} */
        const reply = await asked;
        clearTimeout(slow);
        if (!reply) return;
        for (const id of ['tree-panel', 'tree', 'rivals', 'diagram-panel'])
            byId(id).classList.toggle('stale', Boolean(reply.failure));
        byId('keep').toggleAttribute('disabled', Boolean(reply.failure));
        this.showProblems('grammar', reply.faults ?? []);
        if (reply.failure) {
            this.showFailure(reply.failure, reply.faults);
        } else {
            this.showParse(reply, draft);
            byId('summary').textContent = `${counted(reply.tokenCount, 'token')} in ${
                Math.round(performance.now() - started)} ms`;
        }
        byId('verdict').setAttribute('aria-busy', 'false');
    }

    /** @param {string} message @param {Diagnostic[] | undefined} faults */
    showFailure(message, faults) {
        byId('verdict').textContent = faults ? 'Faulty grammar' : 'Stopped';
        byId('verdict').className = 'badge rejected';
        byId('summary').textContent = '';
        this.showProblems('input', faults ? [] : [{message}]);
        this.input.sheet.underline([]);
        if (faults) this.underline(faults);
    }

    /** @param {ParseReply} reply @param {Draft} draft */
    showParse(reply, draft) {
        const {documents, input, pointing} = this;
        const {source} = input.sheet;
        const {error, ambiguities, tree} = this.parsed = reply;
        this.notation = reply.notation;
        documents.setParts(reply.parts);
        const {grammarFiles} = documents;
        this.showGrammarFile(
            grammarFiles.find(({name}) => name === this.grammar.sheet.name) ?? documents.grammar);
        if (reply.parts.length > 0) this.showMenus();
        if (this.showsFaults) this.underline([]);
        showVerdict(byId('verdict'), reply);
        showAmbiguities(source, reply, ({choice, span}) => pointing.light(choice, [span]));
        this.showProblems('input', error ? [error] : []);
        byId('syntax').hidden = !tree;
        byId('explanation').hidden = Boolean(tree);
        if (tree) this.syntax.show(new SyntaxTree(tree, source));
        input.view.operation(() => {
            input.colour(inputColours(source, reply.highlights));
            input.sheet.underline((error ? [error] : ambiguities)
                                      .map(finding => ({...finding, isError: Boolean(error)})));
            pointing.light(undefined, []);
            if (input.view.hasFocus()) pointing.atInput(input.sheet.offsetOf(), true);
        });
        if (error && !input.view.hasFocus()) input.scrollTo(error.span[0]);
        if (this.grammar.view.hasFocus()) pointing.atGrammar(this.grammar.sheet.offsetOf(), true);
        pointing.showDiagram(-1, 0);
        this.trace.follow(draft, source, error?.span);
        if (error) this.explain(draft, source);
    }

    /** @param {Draft} draft @param {SourceText} source */
    async explain(draft, source) {
        const pane = byId('explanation');
        pane.replaceChildren(element('h3', '', 'Finding out why…'));
        const reply = await this.explainer.ask(draft);
        if (reply?.failure) pane.replaceChildren(element('h3', '', reply.failure));
        if (!reply || reply.failure) return;
        showExplanation(
            reply, this.documents.grammarFiles.map(sheet => sheet.source), source,
            (extent, span) => this.pointing.light(extent, span ? [span] : []));
    }

    /** @param {'grammar' | 'input'} name @param {Remark[]} problems */
    showProblems(name, problems) {
        const strip = byId(`${name}-problem`);
        strip.hidden = problems.length === 0;
        strip.replaceChildren(...problems.map(problem => {
            const {file = this.documents.grammar.name, line, column = 1, message} = problem;
            if (!line) return element('div', '', message);
            const prefix = file === this.documents.grammar.name ? '' : `${file}:`;
            return button('link', `${prefix}${line}:${column}: ${message}`, () => {
                if (name === 'grammar') return this.goTo(problem);
                this.input.goTo(this.input.sheet.source.offsetAt(line, column));
            });
        }));
    }

    /** @param {Diagnostic[]} findings */
    underline(findings) {
        this.showsFaults = findings.some(({severity}) => severity === 'error');
        for (const sheet of this.documents.grammarFiles) {
            const own = findings.filter(
                ({file, line, severity}) => file === sheet.name && line > 0 && severity !== 'note');
            sheet.underline(
                own.slice(0, CheckPanel.mostFindings).map(({line, column, message, severity}) => ({
                                                              span:
                                                                  sheet.source.wordAt(line, column),
                                                              message,
                                                              isError: severity === 'error'
                                                          })));
        }
    }

    /** @param {Remark} place In the grammar. */
    goTo({file, line = 1, column = 1}) {
        const sheet = this.documents.grammarFiles.find(({name}) => name === file);
        if (!sheet) return;
        this.showGrammarFile(sheet);
        this.grammar.goTo(sheet.source.offsetAt(line, column));
    }

    /** @param {string} name */
    goToRule(name) {
        const rule = this.parsed?.rules.find(other => other.name === name);
        if (!rule) return;
        this.showGrammarFile(this.documents.grammarFiles[rule.file]);
        this.grammar.goTo(rule.span[0]);
        this.pointing.showDiagram(rule.file, rule.span[0]);
    }

    /** @param {string} text */
    tryInput(text) {
        const sheet = this.documents.scratch();
        sheet.load(text);
        this.input.show(sheet);
        this.parse();
    }

    /**
     * As one edit, which can be undone.
     * @param {Remedy} remedy
     */
    apply({edits}) {
        const sheet = this.documents.grammar;
        if (edits.some(({file}) => file !== sheet.name))
            return notify('That would edit an included file; grdp check --fix can', true);
        this.showGrammarFile(sheet);
        const lastFirst = [...edits].reverse().sort((one, other) => other.span[0] - one.span[0]);
        const ranges = lastFirst.map(({span}) => span.map(offset => sheet.placeAt(offset)));
        this.grammar.view.operation(
            () => ranges.forEach(
                ([from, to], i) => sheet.doc.replaceRange(lastFirst[i].replacement, from, to)));
    }

    async sample() {
        const {failure, text} = await post('sample', {...this.draft(), seed: ++this.seed});
        notify(failure ?? '', true);
        if (!failure) this.tryInput(text);
    }

    async keep() {
        const example = await post('example', {...this.draft(), input: this.input.sheet.text});
        if (example.failure) return notify(example.failure, true);
        if (this.samples.length > 0)
            return download(
                this.documents.grammar.name.replace(/.*\/|bnf$/g, '') + 'test', example.text);
        const {failure, file} = await post('keep', example);
        notify(failure ?? `Added a test to ${file}`, Boolean(failure));
    }

    async save() {
        await this.documents.save();
        this.showMenus();
    }
}

post('open', {})
    .then(opened => opened.failure ? notify(opened.failure, true) : new Playground(opened));
