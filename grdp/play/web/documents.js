// Which grammar and inputs are open, and how they stand to the files on disk.

/**
 * @typedef {{file: number, name: string, version: string, text?: string, problem?: string}}
 * DiskFile
 * @typedef {TextFile & {inputs: TextFile[]}} Sample
 */

class Documents {
    static pollMilliseconds = 500;

    /**
     * @param {DiskFile[]} files
     * @param {() => void} onChange Of a file that the grammar includes, or of a line end.
     */
    constructor(files, onChange) {
        this.onChange = onChange;
        this.named = files.map(({file, name, text = '', version}) => {
            const sheet = new Sheet({name, text}, file);
            sheet.version = version;
            return sheet;
        });
        this.grammar = this.named[0] ?? new Sheet({name: 'draft.bnf', text: ''});
        this.inputs = this.named.slice(1);
        /** @type {Sheet[]} The files that the grammar includes. */
        this.parts = [];
        this.partVersions = '';
        /** @type {Map<Sheet, DiskFile>} Changed on disk, and here too. */
        this.conflicts = new Map();
        /** @type {Map<Sample, Sheet[]>} So that edits to a sample last. */
        this.visited = new Map();
        /** Saves and polls take turns, or a poll could take a save for somebody else's. */
        this.turn = Promise.resolve();
        if (this.inputs.length === 0) this.scratch();
        if (files.length > 0) this.pollForEver();
        window.onbeforeunload = event => {
            if (this.unsaved.length > 0) event.preventDefault();
        };
    }

    get grammarFiles() { return [this.grammar, ...this.parts]; }

    get unsaved() { return this.named.filter(sheet => sheet.isUnsaved); }

    /** The input that belongs to no file, so that a witness or a sample overwrites nothing. */
    scratch() {
        const name = '(scratch)';
        if (this.inputs.at(-1)?.name !== name) this.inputs.push(new Sheet({name, text: ''}));
        return this.inputs[this.inputs.length - 1];
    }

    /** @param {Sample} sample */
    openSample(sample) {
        const sheets =
            this.visited.get(sample) ?? [sample, ...sample.inputs].map(file => new Sheet(file));
        this.visited.set(sample, sheets);
        [this.grammar, ...this.inputs] = sheets;
        if (this.inputs.length === 0) this.scratch();
    }

    /** @param {TextFile[]} files */
    setParts(files) {
        this.parts = files.map(file => {
            const old = this.parts.find(({name}) => name === file.name);
            const sheet = old?.text === file.text ? old : new Sheet(file);
            sheet.isReadOnly = true;
            return sheet;
        });
    }

    save() {
        return this.turn = this.turn.then(async () => {
            const sheets = this.unsaved;
            if (sheets.length === 0) return;
            const files = sheets.map(({number, text, version}) => ({file: number, text, version}));
            const {failure, versions} = await post('save', {files});
            notify(failure ?? `Saved ${sheets.map(({name}) => name).join(', ')}`, Boolean(failure));
            if (failure) return;
            sheets.forEach((sheet, index) => {
                sheet.version = versions[index];
                sheet.saved = files[index].text;
            });
        });
    }

    async pollForEver() {
        for (;;) {
            await new Promise(resume => setTimeout(resume, Documents.pollMilliseconds));
            this.turn = this.turn.then(async () => {
                if (!document.hidden) await this.poll();
            });
            await this.turn;
        }
    }

    async poll() {
        const versions =
            this.named.map(sheet => this.conflicts.get(sheet)?.version ?? sheet.version);
        /** @type {Reply & {files: DiskFile[], parts: string}} */
        const reply = await post('changes', {versions, parts: this.parts.map(({name}) => name)});
        if (reply.failure) return notify(reply.failure, true);
        for (const file of reply.files) {
            const sheet = this.named[file.file];
            this.conflicts.delete(sheet);
            if (file.version === sheet.version) continue;
            if (file.text !== undefined && (!sheet.isUnsaved || file.text === sheet.text)) {
                this.take(sheet, file);
            } else {
                this.conflicts.set(sheet, file);
            }
        }
        if (reply.files.length > 0) this.showConflict();
        if (reply.files.length > 0 || reply.parts !== this.partVersions) this.onChange();
        this.partVersions = reply.parts;
    }

    /** @param {Sheet} sheet @param {DiskFile} file */
    take(sheet, {text = '', version}) {
        sheet.version = version;
        sheet.load(text);
        notify(`Read ${sheet.name} again, as it changed on disk`);
    }

    showConflict() {
        const [first] = this.conflicts;
        byId('conflict').hidden = !first;
        if (!first) return;
        const [sheet, file] = first;
        /** @param {string} label @param {() => void} action */
        const choice = (label, action) => button('', label, () => {
            this.conflicts.delete(sheet);
            action();
            this.showConflict();
            this.onChange();
        });
        byId('conflict')
            .replaceChildren(
                file.problem ?? `${sheet.name} has changed on disk, and you have changed it here.`,
                file.problem ? '' : choice('Take the file', () => this.take(sheet, file)),
                choice('Keep mine', () => {
                    sheet.version = file.version;
                    sheet.saved = file.text ?? '';
                }));
    }
}
