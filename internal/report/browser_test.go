package report

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

// browser is one tab of headless Chromium, driven by the DevTools protocol
// over a pair of pipes: JSON messages, each ended by a zero byte.
type browser struct {
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	loaded   bool
}

type object = map[string]any

func startBrowser(t *testing.T) *browser {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil || runtime.GOOS == "windows" || testing.Short() {
		t.Skip("needs chromium on PATH, on Unix, without -short")
	}
	profile, err := os.MkdirTemp("", "gojac-chromium")
	must(t, err)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root otherwise
	}
	theirInput, commands, err := os.Pipe()
	must(t, err)
	replies, theirOutput, err := os.Pipe()
	must(t, err)
	must(t, replies.SetReadDeadline(time.Now().Add(3*time.Minute)))
	chromium := exec.Command(path, args...)
	chromium.ExtraFiles = []*os.File{theirInput, theirOutput}
	must(t, chromium.Start())
	_, _ = theirInput.Close(), theirOutput.Close()
	t.Cleanup(func() {
		// Chromium quits when its input closes. Its helpers may outlive it
		// for a moment, so a profile that cannot be removed is no failure.
		stuck := time.AfterFunc(10*time.Second, func() { _ = chromium.Process.Kill() })
		defer stuck.Stop()
		_, _, _, _ = commands.Close(), chromium.Wait(), replies.Close(), os.RemoveAll(profile)
	})

	b := &browser{commands: commands, replies: bufio.NewReader(replies)}
	target := b.call(t, "Target.createTarget", object{"url": "about:blank"})["targetId"]
	b.session = b.call(t, "Target.attachToTarget", object{"targetId": target, "flatten": true})["sessionId"].(string)
	b.call(t, "Runtime.enable", object{})
	b.eval(t, "document.readyState") // lets the blank page load before its event could be mistaken for another's
	b.call(t, "Page.enable", object{})
	b.call(t, "Emulation.setDeviceMetricsOverride", object{"width": 1280, "height": 800, "deviceScaleFactor": 1, "mobile": false})
	return b
}

type devToolsMessage struct {
	ID     int
	Method string
	Result object
	Params json.RawMessage
	Error  object
}

// receive reads one message. An exception in the page fails the test.
func (b *browser) receive(t *testing.T) devToolsMessage {
	t.Helper()
	data, err := b.replies.ReadBytes(0)
	must(t, err)
	var message devToolsMessage
	must(t, json.Unmarshal(data[:len(data)-1], &message))
	switch message.Method {
	case "Runtime.exceptionThrown", "Page.javascriptDialogOpening":
		t.Fatalf("%s: %s", message.Method, message.Params)
	case "Page.loadEventFired":
		b.loaded = true
	}
	return message
}

func (b *browser) call(t *testing.T, method string, params object) object {
	t.Helper()
	b.lastID++
	command := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		command["sessionId"] = b.session
	}
	data, err := json.Marshal(command)
	must(t, err)
	_, err = b.commands.Write(append(data, 0))
	must(t, err)
	for {
		if reply := b.receive(t); reply.ID == b.lastID {
			if reply.Error != nil {
				t.Fatalf("%s: %v", method, reply.Error)
			}
			return reply.Result
		}
	}
}

func (b *browser) open(t *testing.T, path, fragment string) {
	t.Helper()
	b.loaded = false
	b.call(t, "Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: path, Fragment: fragment}).String()})
	for !b.loaded {
		b.receive(t)
	}
}

// eval returns the value of a JavaScript expression, as a string.
func (b *browser) eval(t *testing.T, expression string) string {
	t.Helper()
	reply := b.call(t, "Runtime.evaluate", object{"expression": "String(" + expression + ")"})
	if reply["exceptionDetails"] != nil {
		t.Fatalf("%s: %v", expression, reply["exceptionDetails"])
	}
	return reply["result"].(object)["value"].(string)
}

// text returns the text of the elements that match a selector, joined by "|".
func (b *browser) text(t *testing.T, selector string) string {
	t.Helper()
	return b.eval(t, "[...document.querySelectorAll(`"+selector+"`)].map((node) => node.textContent).join('|')")
}

// press types keys, each a character or a name such as "Enter".
func (b *browser) press(t *testing.T, keys ...string) {
	t.Helper()
	codes := map[string]int{"Tab": 9, "Enter": 13, "Escape": 27, " ": 32}
	for _, key := range keys {
		event := object{"type": "keyDown", "key": key, "windowsVirtualKeyCode": codes[key]}
		if len(key) == 1 {
			event["text"] = key
		} else if key == "Enter" {
			event["text"] = "\r"
		}
		b.call(t, "Input.dispatchKeyEvent", event)
		b.call(t, "Input.dispatchKeyEvent", object{"type": "keyUp", "key": key, "windowsVirtualKeyCode": codes[key]})
	}
}

// click presses the mouse on the middle of the first element that matches a selector.
func (b *browser) click(t *testing.T, selector string) {
	t.Helper()
	var box struct{ X, Y, Width, Height float64 }
	node := "document.querySelector(`" + selector + "`)"
	b.eval(t, node+".scrollIntoView({block: 'nearest'})")
	must(t, json.Unmarshal([]byte(b.eval(t, "JSON.stringify("+node+".getBoundingClientRect())")), &box))
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call(t, "Input.dispatchMouseEvent", object{
			"type": kind, "button": "left", "clickCount": 1, "x": box.X + box.Width/2, "y": box.Y + box.Height/2,
		})
	}
}
