package migrations

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

func TestBothDatabasesHaveTheSameUnbrokenSeries(t *testing.T) {
	names := map[string][]string{}
	for _, dialect := range []string{"postgres", "sqlite"} {
		files, err := fs.ReadDir(Files, dialect)
		if err != nil {
			t.Fatal(err)
		}
		for i, file := range files {
			if !strings.HasPrefix(file.Name(), fmt.Sprintf("%04d_", i+1)) || !strings.HasSuffix(file.Name(), ".up.sql") {
				t.Errorf("%s/%s should be named %04d_NAME.up.sql", dialect, file.Name(), i+1)
			}
			names[dialect] = append(names[dialect], file.Name())
		}
	}
	if !slices.Equal(names["postgres"], names["sqlite"]) || Latest() != len(names["sqlite"]) {
		t.Errorf("the files are %v, and the latest version is %d", names, Latest())
	}
}
