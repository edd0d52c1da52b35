package probe

import (
	"testing"

	. "github.com/onsi/gomega"
)

func TestAnswers(t *testing.T) {
	g := NewWithT(t)
	g.Expect(ParseAnswer(Roles, []byte("\uFEFF{\"result\": [\"B\", \"A\", \"B\"]}\r"))).To(Equal(Answer{Roles: []string{"A", "B"}}))
	g.Expect(ParseAnswer(Exists, []byte(`{"result": true, "took": 3}`))).To(Equal(Answer{Yes: true}))
	g.Expect(ParseAnswer(Exists, []byte(`{"error": "no file"}`))).To(Equal(Answer{Error: "no file"}))
	for _, junk := range []string{"true", "{}", `{"result": null}`, `{"result": "true"}`, `{"result": []}`,
		"INFO started", "{\"result\": true} x", "\xff"} {
		g.Expect(ParseAnswer(Exists, []byte(junk))).Error().To(BeAssignableToTypeOf(&Misbehaviour{}), junk)
	}
}

func FuzzAnswer(f *testing.F) {
	f.Add([]byte(`{"result": ["A", null]}`))
	f.Add([]byte(`{"result": true, "error": "x"}`))
	f.Fuzz(func(t *testing.T, line []byte) {
		for _, op := range []Op{Exists, Roles} {
			if answer, err := ParseAnswer(op, line); err != nil || answer.Error != "" {
				NewWithT(t).Expect(answer.Grants()).To(BeFalse())
			}
		}
	})
}

func TestAnAnswerOfTheWrongFormGetsItsRemedy(t *testing.T) {
	for _, slip := range []struct {
		op     Op
		remedy string
		lines  []string
	}{
		{Roles, "[] and not null", []string{`{"result":null}`, `{"result":null,"error":null}`, `{"result":null,"error":""}`}},
		{Roles, "a list of codes", []string{`{"result":"A"}`, `{"result":""}`, `{"result":false}`, `{"result":{}}`, `{"result":[1]}`,
			`{"result":["A",null]}`, `{"result":[""]}`, `{"result":[{"code":"A"}]}`}},
		{Roles, `Always write "result"`, []string{`{}`, `{"roles":[]}`, `{"error":null}`, `{"error":""}`}},
		{Roles, "into an object", []string{`[]`, `null`, `"A"`}},
		{Exists, "true or false", []string{`{"result":null}`, `{"result":"true"}`, `{"result":0}`, `{"result":[]}`}},
		{Authenticate, "as text", []string{`{"error":true}`, `{"error":{"message":"x"}}`}},
	} {
		for _, line := range slip.lines {
			NewWithT(t).Expect(ParseAnswer(slip.op, []byte(line))).Error().To(
				And(HaveField("Kind", WrongForm), MatchError(ContainSubstring(slip.remedy))), line)
		}
	}
}
