//go:build bench

package bench

import (
	"database/sql"
	"fmt"
	"math"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "github.com/onsi/gomega"
	goora "github.com/sijms/go-ora/v2"

	"github.com/idmcheck/idmcheck/mocks"
	"github.com/idmcheck/idmcheck/mocks/proxy"
	"github.com/idmcheck/idmcheck/suites"
)

// through puts a link with a delay before the mock, and counts its round trips.
func through(t *testing.T, supplier *mocks.Supplier, delay time.Duration) (port int, trips *atomic.Int64) {
	trips = new(atomic.Int64)
	link, err := proxy.Start(supplier.Address.String(), func([]byte) proxy.Plan {
		trips.Add(1)
		return proxy.Plan{Delay: delay}
	})
	NewWithT(t).Expect(err).NotTo(HaveOccurred())
	t.Cleanup(func() { NewWithT(t).Expect(link.Close()).To(Succeed()) })
	return link.Port(), trips
}

func TestThePlan(t *testing.T) {
	const roundTrip = 20 * time.Millisecond
	supplier, dir := serve(t, mocks.Options{Users: 50})
	port, trips := through(t, supplier, roundTrip)
	far := measure(t, dir, idmcheck, "run", "--only", "api,recon", "--set", fmt.Sprint("database.port=", port))
	oneByOne := cost{seconds: float64(trips.Load()) * roundTrip.Seconds()}
	ratio(t, fmt.Sprintf("api and recon at 20 ms / their %d round trips", trips.Load()), far, oneByOne, 0.35)

	var accounts float64
	NewWithT(t).Expect(supplier.Store.Store.QueryRow("SELECT count(*) FROM users WHERE deleted").Scan(&accounts)).To(Succeed())
	within(t, "accounts created", accounts, 100)

	trips.Store(0)
	far = measure(t, dir, idmcheck, "run", "--only", "api,recon", "--set", fmt.Sprint("database.port=", port), "--set", "api.fault=null")
	oneByOne = cost{seconds: float64(trips.Load()) * roundTrip.Seconds()}
	ratio(t, fmt.Sprintf("the same without api.fault / %d round trips", trips.Load()), far, oneByOne, 0.35)

	near := typical(t, dir, "run", "--only", "api")
	within(t, "api suite, s", near.seconds, 1)
	within(t, "api suite, MB", near.megabytes, 100)
}

func TestViewsThatLag(t *testing.T) {
	const delay = 2 // seconds, as the style has it
	_, dir := serve(t, mocks.Options{Users: 50, Traits: []string{"materialized-views"}})
	ratio(t, "api and recon / views.delay", measure(t, dir, idmcheck, "run", "--only", "api,recon"), cost{seconds: delay}, 30)
}

func fetchAll(t *testing.T, supplier *mocks.Supplier, views ...string) {
	g := NewWithT(t)
	db, err := sql.Open("oracle", goora.BuildUrl("127.0.0.1", supplier.Address.Port, "FIN", "OIM", supplier.Oracle.Password,
		map[string]string{"PREFETCH_ROWS": "1000"}))
	g.Expect(err).NotTo(HaveOccurred())
	defer db.Close()
	for _, view := range views {
		rows, err := db.Query("SELECT * FROM app." + view)
		g.Expect(err).NotTo(HaveOccurred())
		fetched := 0
		for rows.Next() {
			fetched++
		}
		g.Expect(fetched, rows.Err(), rows.Close()).NotTo(BeZero())
	}
}

func TestViews(t *testing.T) {
	var dataChecks []string
	for _, c := range suites.Catalog() {
		if c.ID.Suite() == "recon" && !c.Writes && !strings.HasSuffix(string(c.ID), "changed-stable") {
			dataChecks = append(dataChecks, string(c.ID))
		}
	}
	var costs []cost
	var roundTrips []float64
	for _, users := range []int{5_000, 50_000} {
		supplier, dir := serve(t, mocks.Options{Users: users})
		port, trips := through(t, supplier, 0)
		checks := median(3, func() cost {
			trips.Store(0)
			return measure(t, dir, idmcheck, "run", "--only", strings.Join(dataChecks, ","), "--set", fmt.Sprint("database.port=", port))
		})
		ratio(t, fmt.Sprint("data checks / plain fetch, ", users, " users"), checks,
			median(3, func() cost { return timed(func() { fetchAll(t, supplier, "idm_users", "idm_user_roles") }) }), 1)
		within(t, fmt.Sprint("data checks, MB, ", users, " users"), checks.megabytes, 100)
		costs, roundTrips = append(costs, checks), append(roundTrips, float64(trips.Load()))
	}
	within(t, "memory, ten times the rows", costs[1].megabytes/costs[0].megabytes, 1.2)
	within(t, fmt.Sprint("difference in round trips, of ", roundTrips[0]), math.Abs(roundTrips[1]-roundTrips[0]), 0)

	_, dir := serve(t, mocks.Options{Users: 50})
	within(t, "all timestamp checks, s", typical(t, dir, "run", "--only", "recon.stamp,recon.incremental,recon.*.changed-*").seconds, 3)
}
