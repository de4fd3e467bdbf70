package browser

import (
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// Tab is one page of a Browser.
type Tab struct {
	Requests []string // The address of each request that it began, other than for data in the page.
	Problems []string // All that its console got, its exceptions, and the dialogs that it opened.

	browser *Browser
	target  string
	session string
}

// NewTab opens an empty tab.
func (b *Browser) NewTab() (*Tab, error) {
	var opened struct{ TargetID, SessionID string }
	if err := b.call("", "Target.createTarget", Params{"url": "about:blank"}, &opened); err != nil {
		return nil, err
	}
	if err := b.call("", "Target.attachToTarget", Params{"targetId": opened.TargetID, "flatten": true}, &opened); err != nil {
		return nil, err
	}

	t := &Tab{browser: b, target: opened.TargetID, session: opened.SessionID}
	b.tabs[t.session] = t
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		if err := t.Call(domain+".enable", nil, nil); err != nil {
			return nil, err
		}
	}
	return t, nil
}

// Close closes the tab.
func (t *Tab) Close() error {
	delete(t.browser.tabs, t.session)
	return t.browser.call("", "Target.closeTarget", Params{"targetId": t.target}, nil)
}

// Call calls a method of the DevTools protocol. Result may be nil.
func (t *Tab) Call(method string, params Params, result any) error {
	return t.browser.call(t.session, method, params, result)
}

func (t *Tab) note(event message) {
	switch event.Method {
	case "Runtime.consoleAPICalled", "Runtime.exceptionThrown", "Log.entryAdded", "Page.javascriptDialogOpening":
		t.Problems = append(t.Problems, event.Method+" "+string(event.Params))
	case "Network.requestWillBeSent", "Network.webSocketCreated":
		var sent struct{ Request struct{ URL string } }
		if err := json.Unmarshal(event.Params, &sent); err != nil {
			t.Problems = append(t.Problems, err.Error())
		}
		if !strings.HasPrefix(sent.Request.URL, "data:") {
			t.Requests = append(t.Requests, sent.Request.URL)
		}
	}
}

// Open goes to an address, and waits until its page is loaded and painted.
func (t *Tab) Open(url string) error {
	var went struct{ ErrorText string }
	if err := t.Call("Page.navigate", Params{"url": url}, &went); err != nil {
		return err
	}
	if went.ErrorText != "" {
		return fmt.Errorf("open %s: %s", url, went.ErrorText)
	}

	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		// The question fails while one document replaces another.
		var isLoaded bool
		if err := t.Eval(`location.href !== "about:blank" && document.readyState === "complete"`, &isLoaded); err == nil && isLoaded {
			return t.Settle()
		}
	}
	return fmt.Errorf("open %s: it did not load", url)
}

// Settle waits until the page has handled what it was given, and painted.
func (t *Tab) Settle() error {
	return t.Eval(`new Promise(done => setTimeout(() => requestAnimationFrame(() => setTimeout(done))))`, nil)
}

// Eval runs JavaScript, awaits it, and decodes its value. Result may be nil.
func (t *Tab) Eval(expression string, result any) error {
	var answer struct {
		Result           struct{ Value json.RawMessage }
		ExceptionDetails json.RawMessage
	}
	params := Params{"expression": expression, "returnByValue": true, "awaitPromise": true}
	if err := t.Call("Runtime.evaluate", params, &answer); err != nil {
		return err
	}

	if answer.ExceptionDetails != nil {
		return fmt.Errorf("%s: %s", expression, answer.ExceptionDetails)
	}
	if result == nil {
		return nil
	}
	return json.Unmarshal(answer.Result.Value, result)
}

// Type enters text where the focus is.
func (t *Tab) Type(text string) error {
	if err := t.Call("Input.insertText", Params{"text": text}, nil); err != nil {
		return err
	}
	return t.Settle()
}

// Press presses a character's key, or Tab, Enter or Escape.
func (t *Tab) Press(key string) error {
	code := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27}[key]
	down := Params{"type": "keyDown", "key": key, "windowsVirtualKeyCode": code}
	if key == "Enter" {
		down["text"] = "\r"
	} else if code == 0 {
		down["text"] = key
	}

	for _, event := range []Params{down, {"type": "keyUp", "key": key, "windowsVirtualKeyCode": code}} {
		if err := t.Call("Input.dispatchKeyEvent", event, nil); err != nil {
			return err
		}
	}
	return t.Settle()
}

// Emulate sets the size of the screen, and the colours that its user prefers: "light" or "dark".
func (t *Tab) Emulate(width, height int, scheme string) error {
	screen := Params{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": false}
	if err := t.Call("Emulation.setDeviceMetricsOverride", screen, nil); err != nil {
		return err
	}
	return t.Call("Emulation.setEmulatedMedia", Params{"features": []Params{{"name": "prefers-color-scheme", "value": scheme}}}, nil)
}
