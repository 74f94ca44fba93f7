expect(!one(line(3500)).checkVisibility({ contentVisibilityAuto: true }), "a line far out of sight is laid out");
press("#listing", "End");
press("#listing", "ArrowUp");
expectChosen(7004);
expectText("#line", "uses L3499", "short jump");
clickButton("#tabs", "Passes");
clickButton("#chapters", "Pass 2");
one("#next").click();
expectText("#event", "jnz L0");
