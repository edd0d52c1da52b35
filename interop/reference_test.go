//go:build interop

package interop

import (
	"fmt"
	"path/filepath"
	"testing"

	. "github.com/onsi/gomega"

	"github.com/idmcheck/idmcheck/interop/internal/bridge"
	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/engine"
	"github.com/idmcheck/idmcheck/reports"
)

// There is no api.fault here, so the eight unknown errors come from PostgreSQL's own read-only transaction.
func TestTheReferencePLSQLPassesTheWholePlan(t *testing.T) {
	g, postgres, dir := NewWithT(t), startPostgres(t), t.TempDir()
	loadReference(t, postgres)
	reference, err := bridge.Open(postgres.connection...)
	g.Expect(err).NotTo(HaveOccurred())
	defer reference.Close()
	supplier := serve(t, mocks.Options{Store: "adb", Engine: engine.Options{Objects: reference.Objects}})
	g.Expect(supplier.Store.Write(reference.Setup())).To(Succeed())

	t.Setenv("IDMCHECK_DB_PASSWORD", supplier.Oracle.Password)
	run(t, dir, binary, "init", "--connect", fmt.Sprint("OIM@", supplier.Address, "/FIN"))
	output := run(t, dir, binary, "run", "--only", "api,recon", "--trace", "trace.sql", "--set", "views.reader=parent")
	report, err := reports.Load(filepath.Join(dir, "idmcheck-report"))
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(report.Observed()).To(Equal(26))
	g.Expect(report.Where(func(c reports.Check) bool { return c.Status == reports.Failed })).To(BeEmpty(), output)
	g.Expect(report.Plan).To(And(HaveLen(80), HaveEach(HaveField("Calls", BeNumerically(">", 0)))))
	g.Expect(report.Check("api.lock-user.oim-unknown-error").Evidence).To(ContainElement(HavePrefix("READ ONLY: LockUser")))
	g.Expect(postgres.run("SELECT count(*) FROM idm_users WHERE deleted = 'N'")).To(Equal("0"))
}
