package probe

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/idmcheck/idmcheck/internal/text"
)

// Answer is one line from a probe.
type Answer struct {
	Yes bool
	// Roles are sorted, each once.
	Roles []string
	Error string
}

// Grants reports an answer that lets someone in.
func (a Answer) Grants() bool { return a.Yes || len(a.Roles) > 0 }

// Spell shows the answer to a kind of question.
func (a Answer) Spell(op Op) string {
	switch {
	case a.Error != "":
		return "error: " + text.Clip(a.Error, 200)
	case op == Roles:
		return text.Clip("["+strings.Join(a.Roles, ", ")+"]", 300)
	}
	return fmt.Sprint(a.Yes)
}

// ParseAnswer reads the answer to a kind of question. If it is JSON of the wrong form, the error says how to mend it.
func ParseAnswer(op Op, line []byte) (Answer, error) {
	line = bytes.TrimPrefix(bytes.TrimSpace(line), []byte("\uFEFF"))
	if !utf8.Valid(line) {
		return Answer{}, &Misbehaviour{What: text.T("The probe's answer is not UTF-8.", "Odpověď sondy není v UTF-8.")}
	}
	shown := text.Clip(string(line), 200)
	if !json.Valid(line) {
		return Answer{}, &Misbehaviour{What: text.F("The probe printed something that is no answer to %s: %s",
			"Sonda vypsala něco, co není odpověď na %s: %s", op, shown)}
	}
	answer, remedy := decodeAnswer(op, line)
	if !remedy.IsZero() {
		return Answer{}, &Misbehaviour{Kind: WrongForm, What: text.F("The probe's answer to %s has the wrong form: %s. %s",
			"Odpověď sondy na %s má nesprávný tvar: %s. %s", op, shown, remedy)}
	}
	return answer, nil
}

func decodeAnswer(op Op, line []byte) (answer Answer, remedy text.Text) {
	var reply struct{ Result, Error json.RawMessage }
	if line[0] != '{' || json.Unmarshal(line, &reply) != nil {
		return answer, text.T(`Put the value into an object: {"result":…}.`, `Hodnotu vložte do objektu: {"result":…}.`)
	}
	var reason string
	if reply.Error != nil && json.Unmarshal(reply.Error, &reason) != nil {
		return answer, text.T(`Give "error" as text, or leave it out.`, `Položku "error" uveďte jako text, nebo ji vynechte.`)
	}
	isNull := string(reply.Result) == "null"
	switch {
	case reason != "" && (reply.Result == nil || isNull):
		return Answer{Error: reason}, text.Text{}
	case reply.Result == nil:
		return answer, text.T(`Always write "result", even when it is false or [], or else "error" with a reason.`,
			`Položku "result" pište vždy, i když je false nebo [], jinak uveďte "error" s důvodem.`)
	case op == Roles && isNull:
		return answer, text.T("Where there are no roles, write [] and not null.", "Nejsou-li žádné role, pište [], nikoli null.")
	case op == Roles:
		return decodeRoles(reply.Result)
	case isNull || json.Unmarshal(reply.Result, &answer.Yes) != nil:
		return Answer{}, text.T("Write the result as true or false, without quotes.", "Výsledek pište jako true nebo false, bez uvozovek.")
	}
	return answer, text.Text{}
}

func decodeRoles(result json.RawMessage) (answer Answer, remedy text.Text) {
	// A null in the list decodes as an empty code.
	if json.Unmarshal(result, &answer.Roles) != nil || slices.Contains(answer.Roles, "") {
		return Answer{}, text.T(`Write the roles as a list of codes and nothing else: ["A","B"], ["A"] or [].`,
			`Role pište jako seznam kódů a ničeho jiného: ["A","B"], ["A"] nebo [].`)
	}
	slices.Sort(answer.Roles)
	answer.Roles = slices.Compact(answer.Roles)
	return answer, text.Text{}
}
