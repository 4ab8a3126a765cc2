import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from tests.support.farm import MISTAKE, SOUND

SCRIPT = """
vim.cmd("edit farm.ofn")
vim.wait(60000, function() return #(vim.lsp.get_clients or vim.lsp.get_active_clients)() > 0 end)
vim.api.nvim_buf_set_lines(0, -2, -2, false, { "%s" })
vim.wait(60000, function() return #vim.diagnostic.get(0) == 3 end)
for _, each in ipairs(vim.diagnostic.get(0)) do io.write(each.lnum, " ", each.message, "\\n") end
vim.cmd("qall!")
"""


@pytest.mark.skipif(not shutil.which("nvim"), reason="needs Neovim")
def test_diagnostics_arrive_with_the_documented_set_up(tmp_path):
    manual = (Path(__file__).parents[2] / "docs" / "editors.md").read_text(encoding="utf-8")
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", manual, re.DOTALL)[1])
    (tmp_path / "drive.lua").write_text(SCRIPT % MISTAKE)
    (tmp_path / "farm.ofn").write_text(SOUND)
    homes = {f"XDG_{name}_HOME": str(tmp_path) for name in ("CACHE", "DATA", "STATE")}
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    run = subprocess.run(
        ["nvim", "--headless", "-n", "-u", "init.lua", "-c", "luafile drive.lua"],
        cwd=tmp_path,
        env={**os.environ, **homes, "PATH": path},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=150,
    )
    assert "4 Goat is unsatisfiable" in run.stdout, run.stderr
