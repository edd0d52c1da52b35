package journal

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"
	"golang.org/x/sync/errgroup"
)

const (
	target, prefix = "FIN", "IDMCABCDE"
	first, second  = prefix + "01", prefix + "02"
	head           = `{"format":1,"target":"FIN","prefix":"IDMCABCDE"}` + "\n"
	creatingFirst  = `{"event":"creating","account":"IDMCABCDE01"}` + "\n"
)

// folder stands in for t.TempDir, whose os.RemoveAll fails under Wine. On Windows it also catches a file left open.
func folder(t *testing.T) string {
	g := NewWithT(t)
	dir, err := os.MkdirTemp("", "journal")
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() {
		entries, _ := os.ReadDir(dir) // if this fails, so does the last removal
		for _, entry := range entries {
			g.Expect(os.Remove(filepath.Join(dir, entry.Name()))).To(Succeed())
		}
		g.Expect(os.Remove(dir)).To(Succeed())
	})
	return dir
}

func started(t *testing.T, entries ...Entry) *Journal {
	g := NewWithT(t)
	j, err := Create(folder(t), target, prefix)
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { crash(j) })
	for _, entry := range entries {
		g.Expect(j.Record(entry)).To(Succeed())
	}
	return j
}

// crash does what the system does for a process that dies.
func crash(j *Journal) { _, _ = j.file.Close(), j.lock.Close() }

func stored(t *testing.T, content string) string {
	path := filepath.Join(folder(t), prefix+".jsonl")
	NewWithT(t).Expect(os.WriteFile(path, []byte(content), 0o600)).To(Succeed())
	return path
}

func adopted(t *testing.T, path string, wantTorn ...int) *Journal {
	g := NewWithT(t)
	j, torn, err := Adopt(path, target)
	g.Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { crash(j) })
	g.Expect(torn).To(Equal(wantTorn))
	return j
}

func TestAnEntryIsInTheFileInFormat1BeforeTheCall(t *testing.T) {
	j := started(t, Entry{Event: Creating, Account: first}, Entry{AddingRole, first, "TR1", "0100"},
		Entry{Event: CreatingMarked, Account: "abrai72"}, Entry{Event: Gone, Account: first},
		Entry{Event: Breaking}, Entry{Event: Restored})
	NewWithT(t).Expect(os.ReadFile(j.path)).To(BeEquivalentTo(head + creatingFirst +
		`{"event":"adding-role","account":"IDMCABCDE01","role":"TR1","workplace":"0100"}
{"event":"creating-marked","account":"abrai72"}
{"event":"gone","account":"IDMCABCDE01"}
{"event":"breaking"}
{"event":"restored"}
`))
}

func TestTheNextRunKnowsWhatACrashLeft(t *testing.T) {
	g, grant := NewWithT(t), Entry{AddingRole, second, "TR1", "0100"}
	dead := started(t, Entry{Event: Creating, Account: first}, Entry{Event: Creating, Account: second}, grant, grant,
		Entry{Event: CreatingMarked, Account: "abrai72"}, Entry{AddingRole, "abrai72", "TR2", "0"}, Entry{Event: Creating, Account: second},
		Entry{Event: Gone, Account: first}, Entry{Event: Creating, Account: first}, Entry{Event: Breaking})
	crash(dead)
	g.Expect(Paths(filepath.Dir(dead.path))).To(Equal([]string{dead.path}))
	j := adopted(t, dead.path)
	g.Expect(j.Accounts()).To(Equal([]string{second, "abrai72", first}))
	g.Expect(j.Roles(second)).To(Equal([]Entry{{Account: second, Role: "TR1", Workplace: "0100"}}))
	g.Expect(j.Broken()).To(BeTrue())
}

func TestAJournalStaysOnlyWhileSomethingIsLeftToClean(t *testing.T) {
	for left, cleaned := range map[Event]Event{Creating: Gone, CreatingMarked: Gone, Breaking: Restored} {
		g, j := NewWithT(t), started(t, Entry{Event: left, Account: first})
		g.Expect(j.Close()).To(Succeed())
		g.Expect(j.path+".lock").To(BeARegularFile(), "after %s", left)
		j = adopted(t, j.path)
		g.Expect(j.Record(Entry{Event: cleaned, Account: first})).To(Succeed())
		g.Expect(j.Close()).To(Succeed())
		g.Expect(os.ReadDir(filepath.Dir(j.path))).To(BeEmpty(), "after %s", cleaned)
	}
}

func TestAJournalInUseIsNotAdopted(t *testing.T) {
	for _, j := range []*Journal{started(t), adopted(t, stored(t, head))} {
		NewWithT(t).Expect(Adopt(j.path, target)).Error().To(MatchError(ErrAlive))
	}
}

func TestARefusedJournalIsLeftAsItWas(t *testing.T) {
	for content, reason := range map[string]any{
		`{"format":1,"target":"HR","prefix":"IDMCABCDE"}`:  ErrForeign,
		`{"format":2,"target":"FIN","prefix":"IDMCABCDE"}`: ContainSubstring("needs a newer idmcheck"),
		`{"format":1,"target":"FIN","prefix":""}`:          ContainSubstring("first line is damaged"),
		head[:20] + "\n" + creatingFirst:                   ContainSubstring("first line is damaged"),
		"":                                                 ContainSubstring("first line is damaged"),
	} {
		g, path := NewWithT(t), stored(t, content)
		for range 2 { // a lock kept by the first refusal would change the second
			g.Expect(Adopt(path, target)).Error().To(MatchError(reason), content)
		}
		g.Expect(os.ReadFile(path)).To(BeEquivalentTo(content))
	}
}

func TestADamagedLineCostsOnlyItself(t *testing.T) {
	g := NewWithT(t)
	j := adopted(t, stored(t, head+"\x00\x00\n\r\n"+creatingFirst+`{"event":"creating","acc`), 2, 5)
	g.Expect(j.Record(Entry{Event: Creating, Account: second})).To(Succeed())
	g.Expect(j.Close()).To(Succeed())
	g.Expect(adopted(t, j.path, 2, 5).Accounts()).To(Equal([]string{first, second}))
}

func TestAnEditedJournalCannotPassAPersonOffAsOurs(t *testing.T) {
	g := NewWithT(t)
	j := adopted(t, stored(t, head+`{"event":"creating","account":"novak"}`+"\n"+`{"event":"creating","account":"idmcabcde01"}`), 2)
	g.Expect(j.Accounts()).To(Equal([]string{"idmcabcde01"}))
	g.Expect(j.IsAsWritten()).To(BeTrue())
	g.Expect(adopted(t, stored(t, `{"format":1,"target":"FIN","prefix":"nov"}`)).IsAsWritten()).To(BeFalse())
}

func TestEntriesRecordedAtOnceAllSurvive(t *testing.T) {
	g, j := NewWithT(t), started(t)
	var tracks errgroup.Group
	for i := range 12 {
		tracks.Go(func() error { return j.Record(Entry{Event: Creating, Account: fmt.Sprint(prefix, i)}) })
	}
	g.Expect(tracks.Wait()).To(Succeed())
	crash(j)
	g.Expect(adopted(t, j.path).Accounts()).To(And(HaveLen(12), Equal(j.Accounts())))
}

func TestAJournalThatCannotBeWrittenNamesTheSetting(t *testing.T) {
	g, j, advice := NewWithT(t), started(t), MatchError(ContainSubstring("in the setting journal"))
	g.Expect(Create(stored(t, "a file, not a folder"), target, prefix)).Error().To(advice)
	crash(j)
	g.Expect(j.Record(Entry{Event: Creating, Account: first})).To(advice)
	g.Expect(j.Accounts()).To(BeEmpty())
}
