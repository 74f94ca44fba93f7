// The source is text, and the page fits its window.
expect(document.title.startsWith("<img"), "the title was changed");
expectText(line(4), "<script>document.title = 1", "<!-- <b>");
expect(document.documentElement.scrollWidth <= innerWidth, "the page is too wide");

// Choosing a line shows its fields, and its cell in the table.
one(line(9)).click();
expectText("#line", "80 /5 ib", "MOD", "[BX+displacement]", "one byte is enough");
expect(shown("#line .grid [aria-current]") === "6F", "the wrong cell is marked");
expectText("#line .grid tr:has([aria-current])", "[BX+d8] 01 111");

// The keys move, and follow a name to its definition.
press("#listing", "ArrowDown");
expectChosen(10);
expectText("#line", "short jump");
press("#listing", "Enter");
expectChosen(12);

// Pass 1 has not reached the later lines, and leaves addresses open.
clickButton("#tabs", "Passes");
expect(!shown(line(8)).includes("BA"), "bytes are shown before pass 1");
for (let left = 10; left > 0 && !shown("#event").includes("offset text"); left--) one("#next").click();
expectChosen(8);
expectText(line(8), "0005 BA ?? ??");
expect(!shown(line(9)).includes("6F"), "bytes are shown too early");
press("#next", "ArrowRight");
expectText(line(9), "80 6F 11 64");
one("#back").click();
expectChosen(8);

// Pass 2 fills them in, one at a time.
clickButton("#chapters", "Pass 2");
expectText(line(6), "B8 ?? ??");
one("#next").click();
expectText("#event", "relocation");
expectText(line(6), "B8 02 00");
expectText(line(10), "EB ??");

// Leaving the story brings back the finished bytes.
clickButton("#tabs", "Segments");
expectText(line(10), "EB 01");
expectText("#segments", "_TEXT", "_DATA", "256 STACK");
one("#tabs [aria-selected=true]").focus();
press("#tabs", "ArrowRight");
expect(one("#symbols").checkVisibility() && one("#symbols").textContent.includes("donelabel_TEXT:000Fh"), "no symbols");
[...document.querySelectorAll("#symbols a")].find((link) => link.textContent === "text").click();
expectChosen(4);
