# From the repository's root: docker build -f deploy/Dockerfile .
FROM python:3.11-slim
WORKDIR /source
COPY pyproject.toml requirements.txt hatch_build.py README.md ./
COPY calculations calculations
COPY compliance compliance
COPY templates templates
RUN pip install --no-cache-dir --constraint requirements.txt ".[server]"
RUN useradd --system stalboek && install -d -o stalboek -m 700 /data
USER stalboek
WORKDIR /data
ENV STALBOEK_DATA=/data
EXPOSE 8000
CMD ["stalboek", "serve", "--host", "0.0.0.0", "--port", "8000"]
