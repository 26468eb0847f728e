import pytest

import groupnet as gn


@pytest.fixture
def read(tmp_path):
    def load(content, name="net.csv", **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return gn.load(tmp_path / name, **options)

    return load
