# UNTRIED: this file has never been built, because Paddock is developed without Docker.
#
# In a folder with your agent.paddock.json and the .tgz that `npm pack` writes in a clone of Paddock:
#   docker build -t my-agent .
#   docker run -p 5748:5748 -e PADDOCK_TOKEN -e PADDOCK_STATE_KEY -e OLLAMA_HOST my-agent
FROM node:22-slim
WORKDIR /app
COPY paddock-*.tgz ./
RUN npm install --omit=dev ./paddock-*.tgz && rm paddock-*.tgz
COPY agent.paddock.json ./
USER node
EXPOSE 5748
# Node is started directly, so that it gets the signal to stop.
ENTRYPOINT ["node", "node_modules/paddock/bundle/paddock.js", "api", "--with", "agent.paddock.json", "--listen", "0.0.0.0"]
# Replace this with the name under which your clients reach the server.
CMD ["--allow-host", "localhost"]
