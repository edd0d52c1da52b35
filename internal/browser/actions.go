package browser

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/idmcheck/idmcheck/internal/text"
)

// callOn runs a function with an element as this, in whatever frame or shadow root it is. The
// argument travels as a value, never as source.
func callOn[T any](ctx context.Context, t *Tab, element *Element, function, argument string) (returned T, err error) {
	err = t.step(ctx, func(ctx context.Context) error {
		resolved, err := chromedp.Call(ctx, dom.ResolveNode, dom.ResolveNodeParams{BackendNodeID: element.node})
		if err != nil {
			return err
		}
		value, err := json.Marshal(argument)
		if err != nil {
			return err
		}
		result, err := chromedp.Call(ctx, runtime.CallFunctionOn, runtime.CallFunctionOnParams{
			ObjectID: resolved.Object.ObjectID, FunctionDeclaration: function, Arguments: []*runtime.CallArgument{{Value: value}},
			ReturnByValue: new(true), UserGesture: new(true), AwaitPromise: new(true)})
		switch {
		case err != nil:
			return err
		case result.ExceptionDetails != nil:
			return errors.New(text.Clip(result.ExceptionDetails.Exception.Description, 200))
		case len(result.Result.Value) == 0:
			return nil
		}
		return json.Unmarshal(result.Result.Value, &returned)
	})
	return returned, err
}

func (t *Tab) perform(ctx context.Context, element *Element, function, argument string) error {
	_, err := callOn[struct{}](ctx, t, element, function, argument)
	return err
}

// Matches reports whether an element matches a CSS selector.
func (t *Tab) Matches(ctx context.Context, element *Element, selector string) (bool, error) {
	return callOn[bool](ctx, t, element, `function(selector) { return this.matches(selector) }`, selector)
}

// Disabled reports whether a control is disabled now.
func (t *Tab) Disabled(ctx context.Context, element *Element) (bool, error) {
	return callOn[bool](ctx, t, element, `function() { return this.disabled === true || this.ariaDisabled === "true" }`, "")
}

// Value returns what a field holds now.
func (t *Tab) Value(ctx context.Context, field *Element) (string, error) {
	return callOn[string](ctx, t, field, `function() { return this.value }`, "")
}

// Assign sets a field's value without key events, as Logon Manager does by default.
func (t *Tab) Assign(ctx context.Context, field *Element, value string) error {
	return t.perform(ctx, field, `function(value) {
		this.focus();
		Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value").set.call(this, value);
		for (const name of ["input", "change"]) this.dispatchEvent(new Event(name, {bubbles: true, composed: true}));
	}`, value)
}

// ErrNoFocus means that a field cannot be typed into.
var ErrNoFocus = text.Errorf("A field of the login does not take the focus.", "Pole přihlašovacího dialogu nelze aktivovat.")

// Type clicks into a field and replaces its value key by key.
func (t *Tab) Type(ctx context.Context, field *Element, value string) error {
	if err := t.Click(ctx, field); err != nil {
		return err
	}
	// Keys go to whatever has the focus, so a password must not be typed unless the field has it.
	focused, err := callOn[bool](ctx, t, field,
		`function() { this.focus(); this.select(); return this.getRootNode().activeElement === this }`, "")
	if err != nil {
		return err
	} else if !focused {
		return ErrNoFocus
	}
	return t.press(ctx, value)
}

// Leave takes the focus from a field, so that what the page does about that happens before the next click.
func (t *Tab) Leave(ctx context.Context, field *Element) error {
	return t.perform(ctx, field, `function() { this.blur() }`, "")
}

// PressEnter presses Enter in a field.
func (t *Tab) PressEnter(ctx context.Context, field *Element) error {
	if err := t.perform(ctx, field, `function() { this.focus() }`, ""); err != nil {
		return err
	}
	return t.press(ctx, kb.Enter)
}

func (t *Tab) press(ctx context.Context, keys string) error {
	return t.step(ctx, func(ctx context.Context) error { return chromedp.Do(ctx, chromedp.KeyEvent(keys)) })
}

// Trigger activates a control that no mouse can reach, such as an item of a closed menu.
func (t *Tab) Trigger(ctx context.Context, control *Element) error {
	return t.perform(ctx, control, `function() { setTimeout(() => this.click()) }`, "")
}

// PasswordsBehind fetches a link's page without leaving this one, and returns the names of its password fields.
// A page at another origin, or one that does not come, has none.
func (t *Tab) PasswordsBehind(ctx context.Context, link *Element) ([]string, error) {
	return callOn[[]string](ctx, t, link, `async function(limit) {
		try {
			const reply = await fetch(this.href,
				{mode: "same-origin", headers: {Accept: "text/html"}, signal: AbortSignal.timeout(+limit)});
			if (!reply.headers.get("Content-Type").includes("html")) return [];
			const page = new DOMParser().parseFromString(await reply.text(), "text/html");
			return [...page.querySelectorAll("input[type=password]")].map(field => field.name);
		} catch {
			return [];
		}
	}`, strconv.FormatInt(t.timeout.Milliseconds()/2, 10))
}
