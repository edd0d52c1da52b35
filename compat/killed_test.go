//go:build compat

package compat

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
)

// pause holds whoever reaches it, so that a run is killed at a known point.
type pause struct {
	reached, resumed chan struct{}
	once             sync.Once
}

func newPause() *pause { return &pause{reached: make(chan struct{}), resumed: make(chan struct{})} }

func (p *pause) hold() {
	p.once.Do(func() { close(p.reached) })
	<-p.resumed
}

func (p *pause) killThere(t *testing.T, dir string, args ...string) {
	t.Helper()
	defer close(p.resumed)
	kill := released.start(t, dir, args...)
	NewWithT(t).Eventually(p.reached).Should(BeClosed())
	kill()
}

func TestAKilledRunsJournal(t *testing.T) {
	t.Parallel()
	g, dir, atRemoveRole := NewWithT(t), releasedMock(t), newPause()
	// The database is served from here, where it can be paused and looked into.
	supplier, err := mocks.Start(mocks.Options{Dir: t.TempDir(), Users: 2, Password: mockSetting(t, dir, "password"),
		Engine: engine.Options{Observe: func(_ context.Context, sql string) error {
			if !strings.HasPrefix(sql, "SELECT") && strings.Contains(strings.ToUpper(sql), "REMOVEROLE") {
				atRemoveRole.hold()
			}
			return nil
		}}})
	g.Expect(err).NotTo(HaveOccurred())
	defer supplier.Close()
	testAccounts := func() (count int, err error) {
		err = supplier.Store.Store.QueryRow("SELECT count(*) FROM users WHERE login LIKE 'IDMC%' AND NOT deleted").Scan(&count)
		return count, err
	}
	database := []string{"--set", fmt.Sprintf("database.port=%d", supplier.Address.Port)}
	journals := filepath.Join(dir, ".idmcheck-journal", "*.jsonl")

	atRemoveRole.killThere(t, dir, slices.Concat([]string{"run", "--only", "api"}, database)...)
	g.Expect(filepath.Glob(journals)).To(HaveLen(1))
	g.Expect(testAccounts()).To(BeNumerically(">", 0))

	g.Expect(today.run(t, dir, 0, slices.Concat([]string{"cleanup"}, database)...)).NotTo(ContainSubstring("damaged"))
	g.Expect(testAccounts()).To(BeZero())
	g.Expect(filepath.Glob(journals)).To(BeEmpty())
}

func TestAKilledRunsDeployedFixture(t *testing.T) {
	t.Parallel()
	g, dir, atQuestion := NewWithT(t), releasedMock(t, "--style", "adb-over-http"), newPause()
	original := read(t, dir, "deployed.xml")
	probe := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { atQuestion.hold() }))
	defer probe.Close()

	atQuestion.killThere(t, dir, "run", "--only", "adb", "--set", "adb.probe.url="+probe.URL)
	g.Expect(read(t, dir, "deployed.xml")).NotTo(Equal(original))

	today.run(t, dir, 0, "cleanup")
	g.Expect(read(t, dir, "deployed.xml")).To(Equal(original))
	g.Expect(filepath.Glob(filepath.Join(dir, "deployed.xml?*"))).To(HaveExactElements(ContainSubstring(".kept-")),
		"the release kept no list of its own fixtures, so the one that makes way is saved")
}
