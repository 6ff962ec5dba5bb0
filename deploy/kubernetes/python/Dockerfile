# docker build -t manyfront-python:local deploy/kubernetes/python
FROM manyfront:local AS manyfront

FROM python:3.13-slim
COPY requirements.txt /requirements.txt
RUN pip install --no-cache-dir -r /requirements.txt
COPY --from=manyfront /usr/local/ /usr/local/
RUN install -d -o 65532 -g 65532 /runs /secret
ENV HOME=/tmp
USER 65532:65532
ENTRYPOINT ["/usr/local/bin/manyfront"]
